import type { Range } from "@nadir/power";
import type { Setup } from "../../blocks/setup.ts";

/** The fastest fall and rise. A rate of zero is one that was left out, and does not limit. */
export function rateLimits(setup: Setup, names: string, fall: number, rise: number): Range {
  if (fall > 0 || rise < 0)
    setup.refuse(`the rates ${names} must be negative and positive, not ${fall} and ${rise}`);
  return { min: fall || -Infinity, max: rise || Infinity };
}
