import { Integers, Reals } from "@nadir/kernels/assembly/arrays";
import { create, unclearedIntegers, unclearedReals } from "@nadir/kernels/assembly/heap";
import { Plan } from "../analysis/plan";
import { Front } from "./front";

/** L and D⁻¹, and what fronts pass on to later ones. A front writes only the entries of itself and of its pivots. */
@unmanaged
export class Factor {
  /** Each front holds its columns of L, in the arena of the worker that factored it. 0 until then. */
  frontAddress: Integers;
  /** Row v of D⁻¹ holds inverseDiagonal[v] at v and inverseCoupling[v] at partner[v]. */
  inverseDiagonal: Reals;
  inverseCoupling: Reals;
  partner: Integers;
  /** Where each front's contribution block was pushed. It stays there in an arena that cannot grow. */
  contributionAddress: Integers;

  @inline
  front(index: i32): Front {
    return changetype<Front>(this.frontAddress[index]);
  }

  /** Sets one row of x = D⁻¹·y. */
  @inline
  divide(row: i32, y: Reals, x: Reals): void {
    x[row] = this.inverseDiagonal[row] * y[row] + this.inverseCoupling[row] * y[this.partner[row]];
  }

  @inline
  setInverse(variable: i32, diagonal: f64, coupling: f64, partner: i32): void {
    this.inverseDiagonal[variable] = diagonal;
    this.inverseCoupling[variable] = coupling;
    this.partner[variable] = partner;
  }
}

export function createFactor(plan: Plan): Factor {
  const factor = create<Factor>();
  factor.frontAddress = unclearedIntegers(plan.tree.frontCount);
  factor.inverseDiagonal = unclearedReals(plan.size);
  factor.inverseCoupling = unclearedReals(plan.size);
  factor.partner = unclearedIntegers(plan.size);
  factor.contributionAddress = unclearedIntegers(plan.tree.frontCount);
  return factor;
}

/** Writes the order in which a factor eliminated the variables, all of them, and marks where each 2×2 pivot starts. */
export function readPivotOrder(plan: Plan, factor: Factor, order: Integers, opensPair: Integers): void {
  const originalIndex = plan.tree.originalIndex;
  const partner = factor.partner;
  let step = 0;
  for (let index = 0; index < plan.tree.frontCount; index++) {
    const front = factor.front(index);
    const variables = front.variables;
    for (let at = 0; at < front.eliminated; at++, step++) {
      order[step] = originalIndex[variables[at]];
      opensPair[step] = i32(at + 1 < front.eliminated && partner[variables[at]] === variables[at + 1]);
    }
  }
}
