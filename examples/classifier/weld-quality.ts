/**
 * An invented rule that the classifier sees only through examples. Current and travel speed run from 0 to 1.
 * A weld is sound in a tilted oval: more current needs more speed, or it burns through.
 */
export function isSound(current: number, speed: number): boolean {
  const heat = current - speed;
  const pace = current + speed - 1;
  return Math.hypot(heat / 0.3, pace / 0.7) < 1;
}
