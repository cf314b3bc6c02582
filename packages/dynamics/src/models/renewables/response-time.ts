const SHORTEST = 0.01;

/** A lag that must hold its value or limit its rate needs a state, so a time of zero becomes a short one. */
export function responseTime(time: number): number {
  return time > 0 ? time : SHORTEST;
}
