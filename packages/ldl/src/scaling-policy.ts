/** Below this many entries, equilibrating costs too little to be worth skipping. */
const SMALLEST_ENTRY_COUNT = 20_000;
/** A caller who asks for more care than this gets a fresh scaling every time. */
const LAX_THRESHOLD = 1e-4;
const MAX_REUSES = 5;
/** A fresh scaling leaves entries of about 1 at most. */
const TOLERATED_MEAN = 16;

/** Decides when the scaling of an earlier matrix still serves. It steers the choice of pivots and rounds nothing. */
export class ScalingPolicy {
  readonly #maxReuses: number;
  #reusesLeft = 0;

  constructor(entryCount: number) {
    this.#maxReuses = entryCount < SMALLEST_ENTRY_COUNT ? 0 : MAX_REUSES;
  }

  /** `apply` scales the new values as before and returns their mean magnitude. On false, the caller equilibrates. */
  tryReuse(threshold: number, apply: () => number): boolean {
    const serves = this.#reusesLeft > 0 && threshold <= LAX_THRESHOLD && apply() <= TOLERATED_MEAN;
    this.#reusesLeft = serves ? this.#reusesLeft - 1 : this.#maxReuses;
    return serves;
  }

  expire(): void {
    this.#reusesLeft = 0;
  }
}
