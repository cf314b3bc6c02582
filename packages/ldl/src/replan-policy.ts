/** An order with more fill than this, relative to the sparsest seen, reflects passing values and is not kept. */
const TOLERATED_FILL = 1.25;
/** Delays per variable that set off the first new plan, and the factor by which each later one waits longer. */
const FIRST_ALLOWANCE = 0.1;
const BACK_OFF = 6;

/** Decides when delayed pivots have cost enough to plan anew, which itself costs a few factorizations. */
export class ReplanPolicy {
  #allowance: number;
  #delays = 0;
  #fewestEntries = Number.POSITIVE_INFINITY;

  constructor(size: number) {
    this.#allowance = FIRST_ALLOWANCE * size;
  }

  /** Takes the figures of a nonsingular factorization, and tells whether to adopt its pivot order. */
  shouldAdopt(delays: number, entries: number): boolean {
    this.#delays += delays;
    this.#fewestEntries = Math.min(this.#fewestEntries, entries);
    if (this.#delays <= this.#allowance || entries > TOLERATED_FILL * this.#fewestEntries) return false;
    this.#delays = 0;
    this.#allowance *= BACK_OFF;
    return true;
  }
}
