import type { Setup } from "./setup.ts";

/** In seconds. It stands in for a zero time constant where that would leave a derivative or an algebraic loop. */
export const SHORT_TIME = 0.02;

export function checkTime(setup: Setup, time: number): number {
  if (time < 0) setup.refuse(`a time constant is negative (${time})`);
  return time;
}

/** For a block that cannot do without its lag. */
export function nonzeroTime(setup: Setup, time: number): number {
  return checkTime(setup, time) || SHORT_TIME;
}
