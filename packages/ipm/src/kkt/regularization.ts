import type { Verdict } from "./augmented-system.ts";

const FIRST_SHIFT = 1e-4;
const SMALLEST_SHIFT = 1e-20;
const LARGEST_SHIFT = 1e20;
/** A shift that has cured a singular matrix this many iterations in a row is applied from the start. */
const DEGENERATE_STREAK = 3;

/** The shifts δ_w and δ_c that give the KKT matrix the inertia of a descent step: Algorithm IC. */
export class Regularization {
  hessianShift = 0;
  rowShift = 0;
  private lastHessianShift = 0;
  private rowShiftOnOffer = 0;
  private singularCount = 0;
  private isHessianSingular = false;
  private hessianStreak = 0;
  private rowStreak = 0;

  /** Chooses the shifts to try first on a new matrix. */
  begin(barrier: number): void {
    if (this.hessianShift > 0) this.lastHessianShift = this.hessianShift;
    this.hessianStreak = this.isHessianSingular ? this.hessianStreak + 1 : 0;
    this.rowStreak = this.rowShift > 0 ? this.rowStreak + 1 : 0;
    this.rowShiftOnOffer = 1e-8 * barrier ** 0.25;
    this.singularCount = 0;
    this.isHessianSingular = this.hessianStreak >= DEGENERATE_STREAK;
    this.hessianShift = this.isHessianSingular ? this.firstHessianShift() : 0;
    // Every tenth iteration tries without, in case the iterates have left the degenerate region.
    const lacksRank = this.rowStreak >= DEGENERATE_STREAK && this.rowStreak % 10 !== 0;
    this.rowShift = lacksRank ? this.rowShiftOnOffer : 0;
  }

  /**
   * Chooses the next shifts after a failed factorization. False if none is left to try.
   * A singular matrix gets δ_c alone, then δ_w alone, then both, so that it keeps only the one it needs.
   */
  raise(verdict: Exclude<Verdict, "descent">): boolean {
    if (verdict === "singular") {
      const isFirst = this.singularCount++ === 0;
      const hasDecayedTooFar = isFirst && this.isHessianSingular;
      if (this.rowShift === 0 && !hasDecayedTooFar) {
        this.rowShift = this.rowShiftOnOffer;
        return true;
      }
      if (this.hessianShift === 0) {
        this.isHessianSingular = true;
        if (!isFirst && this.rowStreak === 0) this.rowShift = 0;
      }
    }
    const last = this.lastHessianShift;
    if (this.hessianShift === 0) this.hessianShift = this.firstHessianShift();
    else
      this.hessianShift *= last === 0 || 1e5 * last < this.hessianShift || verdict === "singular" ? 100 : 8;
    if (this.hessianShift <= LARGEST_SHIFT) return true;
    this.hessianShift = 0;
    this.lastHessianShift = 0;
    if (this.rowShift > 0) return false;
    this.rowShift = this.rowShiftOnOffer;
    this.hessianShift = FIRST_SHIFT;
    return true;
  }

  private firstHessianShift(): number {
    return this.lastHessianShift === 0 ? FIRST_SHIFT : Math.max(SMALLEST_SHIFT, this.lastHessianShift / 3);
  }
}
