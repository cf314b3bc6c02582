import type { GovernorResponse } from "@nadir/power";

interface Outlook {
  /** In Hz for each MW of headroom that is used in full. */
  readonly worth: number;
  /** The fall in frequency at the floor, in per unit. */
  readonly dip: number;
  /** Whether to look past a flat stretch of any length, and not only past a short one. */
  readonly looksFar: boolean;
}

/** A flat stretch is short if it is less than this part of the governor's response. */
const SHORT_STRETCH = 0.25;

/**
 * A unit above its valve limit gives no more power, so its slope shows nothing of what it would give from below. This is
 * the slope of the chord to where it has room for its droop's whole response, whose worth fades from full to none.
 */
export function hiddenSlope(
  mw: number,
  { gain, mwLimits }: GovernorResponse,
  { worth, dip, looksFar }: Outlook,
): number {
  const [stretch, response] = [mw - mwLimits.max, gain * dip];
  if (stretch <= 0 || (!looksFar && stretch > SHORT_STRETCH * response)) return 0;
  return (-worth * response) / 2 / (stretch + response);
}
