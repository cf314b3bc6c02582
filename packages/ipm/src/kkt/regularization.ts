import type { Verdict } from "./augmented-system.ts";

const FIRST_SHIFT = 1e-4;
const SMALLEST_SHIFT = 1e-20;
const LARGEST_SHIFT = 1e20;
/** After this many singular iterations in a row, the Jacobian is taken to lack rank everywhere. */
const DEGENERATE_STREAK = 3;

/** The shifts δ_w and δ_c that give the KKT matrix the inertia of a descent step: Algorithm IC. */
export class Regularization {
  hessianShift = 0;
  rowShift = 0;
  private lastHessianShift = 0;
  private rowShiftOnOffer = 0;
  private degenerateStreak = 0;

  /** Chooses the shifts to try first on a new matrix. */
  begin(barrier: number): void {
    if (this.hessianShift > 0) this.lastHessianShift = this.hessianShift;
    this.degenerateStreak = this.rowShift > 0 ? this.degenerateStreak + 1 : 0;
    this.rowShiftOnOffer = 1e-8 * barrier ** 0.25;
    this.hessianShift = 0;
    // Every tenth iteration tries without again, in case the iterates have left the degenerate region.
    const isDegenerate = this.degenerateStreak >= DEGENERATE_STREAK && this.degenerateStreak % 10 !== 0;
    this.rowShift = isDegenerate ? this.rowShiftOnOffer : 0;
  }

  /** Chooses the next shifts after a failed factorization. False if none is left to try. */
  raise(verdict: Exclude<Verdict, "descent">): boolean {
    if (verdict === "singular" && this.rowShift === 0) {
      this.rowShift = this.rowShiftOnOffer;
      return true;
    }
    const last = this.lastHessianShift;
    if (this.hessianShift === 0)
      this.hessianShift = last === 0 ? FIRST_SHIFT : Math.max(SMALLEST_SHIFT, last / 3);
    else this.hessianShift *= last === 0 || 1e5 * last < this.hessianShift ? 100 : 8;
    if (this.hessianShift <= LARGEST_SHIFT) return true;
    this.hessianShift = 0;
    this.lastHessianShift = 0;
    return this.rowShift === 0 && this.raise("singular");
  }
}
