import { DEFAULT_ANGLE_LIMITS } from "../grid/default-angle-limits.ts";
import type { Branch, Range } from "../grid/grid.ts";

const FULL_TURN = 2 * Math.PI;

/** The limits that an OPF holds a branch to, with a full turn for "none". */
export function statedAngleLimits({ angleLimits: { min, max } = DEFAULT_ANGLE_LIMITS }: Branch): Range {
  return { min: Math.max(min, -FULL_TURN), max: Math.min(max, FULL_TURN) };
}
