import { RationalFilter } from "./rational-filter.ts";
import type { Setup } from "./setup.ts";
import { checkTime } from "./time-constant.ts";

/** exp(−s·time) as its second-order Padé approximant: exact in gain, and within 1° of phase up to 1.7/time rad/s. */
export function transportDelay(setup: Setup, time: number, start: number): RationalFilter {
  const first = checkTime(setup, time) / 2;
  const second = (time * time) / 12;
  return new RationalFilter(setup, [1, -first, second], [1, first, second], start);
}
