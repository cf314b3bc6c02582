interface Sample {
  readonly at: number;
  readonly slope: number;
}

/** The slope falls by `drop` around `at`, over about `width` to either side. */
export interface Bend {
  readonly at: number;
  readonly drop: number;
  readonly width: number;
}

/** A concave function, up to a constant: its slope left of all bends, and the bends. */
export interface ConcaveCurve {
  readonly slope: number;
  readonly bends: readonly Bend[];
}

/** What is known of a function of one variable from its slopes. Concave curves leave the solver no false optimum. */
export interface SlopeCurve {
  readonly shape: ConcaveCurve;
  record(at: number, slope: number): void;
}

const FLAT: ConcaveCurve = { slope: 0, bends: [] };
/** A bend is rounded over this part of the gap that it lies in. */
const ROUNDING = 0.2;
/** As a fraction of the reach: a shorter gap would make a bend too sharp for the solver. */
const RESOLUTION = 0.01;

/** For a function with kinks. It bends halfway between samples, so samples at the solver's answers bisect towards a kink. */
export class KinkedCurve implements SlopeCurve {
  readonly #resolution: number;
  /** In order of position, with falling slopes. */
  #samples: readonly Sample[] = [];

  constructor(reach: number) {
    this.#resolution = RESOLUTION * reach;
  }

  /** Forgets the samples that are too near, or that no concave curve could share with this one. */
  record(at: number, slope: number): void {
    this.#samples = [
      ...this.#samples.filter((old) => old.at < at - this.#resolution && old.slope > slope),
      { at, slope },
      ...this.#samples.filter((old) => old.at > at + this.#resolution && old.slope < slope),
    ];
  }

  get shape(): ConcaveCurve {
    const samples = this.#samples;
    const bends = samples.slice(1).map((next, index) => ({
      at: (samples[index].at + next.at) / 2,
      drop: samples[index].slope - next.slope,
      width: ROUNDING * (next.at - samples[index].at),
    }));
    return { slope: samples[0]?.slope ?? 0, bends };
  }
}

/** For a smooth function of a variable that costs next to nothing. It peaks about a stride from the last sample, or the solver would zigzag. */
export class PeakedCurve implements SlopeCurve {
  readonly #reach: number;
  #stride: number;
  #last: Sample | undefined;

  constructor(reach: number) {
    this.#reach = reach;
    this.#stride = reach;
  }

  /** If the slope has changed sign, the stride shrinks to where a line through the two slopes is zero. */
  record(at: number, slope: number): void {
    const last = this.#last;
    if (last && last.slope * slope < 0) {
      const toPeak = Math.abs(((at - last.at) * slope) / (slope - last.slope));
      this.#stride = Math.max(RESOLUTION * this.#reach, Math.min(toPeak, this.#stride));
    }
    this.#last = { at, slope };
  }

  get shape(): ConcaveCurve {
    if (!this.#last?.slope) return FLAT;
    const { at, slope } = this.#last;
    const drop = 4 * Math.abs(slope);
    return { slope: slope + drop / 2, bends: [{ at, drop, width: this.#stride }] };
  }
}
