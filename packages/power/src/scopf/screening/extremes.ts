/** For each part, the highest value so far and the outage that gave it, or -1. It is plain data. */
export interface Peaks {
  readonly values: Float64Array;
  readonly outages: Int32Array;
}

/** The branches' MVA, and the buses' voltages and their negatives. */
export type Extremes = Readonly<Record<"mva" | "highVoltage" | "lowVoltage", Peaks>>;

export function noExtremes(busCount: number, branchCount: number): Extremes {
  const none = (length: number): Peaks => ({
    values: new Float64Array(length).fill(Number.NEGATIVE_INFINITY),
    outages: new Int32Array(length).fill(-1),
  });
  return { mva: none(branchCount), highVoltage: none(busCount), lowVoltage: none(busCount) };
}

/** Of equal values the first outage's counts, so the order in which they come does not. */
function raise({ values, outages }: Peaks, at: number, value: number, outage: number): void {
  if (value < values[at] || (value === values[at] && outage >= outages[at])) return;
  values[at] = value;
  outages[at] = outage;
}

/** Takes in one outage's values times `sign`, except those at the rising positions `absent`, and gives their highest. */
export function raisePeaks(
  peaks: Peaks,
  outage: number,
  values: Float64Array,
  absent: readonly number[],
  sign: 1 | -1,
): number {
  let highest = Number.NEGATIVE_INFINITY;
  for (let at = 0, skipped = 0; at < values.length; at++) {
    if (skipped < absent.length && absent[skipped] === at) {
      skipped++;
      continue;
    }
    const value = sign * values[at];
    if (value > highest) highest = value;
    if (value >= peaks.values[at]) raise(peaks, at, value, outage);
  }
  return highest;
}

export function mergeExtremes(target: Extremes, source: Extremes): void {
  for (const kind of ["mva", "highVoltage", "lowVoltage"] as const) {
    const { values, outages } = source[kind];
    for (let at = 0; at < values.length; at++) raise(target[kind], at, values[at], outages[at]);
  }
}
