// The host's steps of an LDLᵀ factorization. Each hands a routine the parts that it reads and writes.
import { Integers, NO_INTEGERS, Reals } from "@nadir/kernels/assembly/arrays";
import { create, heapTop, integers, releaseTo } from "@nadir/kernels/assembly/heap";
import { buildGraph, Graph } from "./analysis/graph";
import { buildPlan, Plan } from "./analysis/plan";
import { Matrix } from "./matrix";
import { applyScaling, createScaling, equilibrate, Scaling } from "./numeric/equilibrate";
import { createFactor, Factor, readPivotOrder } from "./numeric/factor";
import { createMultifrontal, factorFronts, Multifrontal } from "./numeric/multifrontal";
import { createSolveScratch, SolveScratch, solveAndRefine } from "./numeric/refine";
import { createSubstitution, Substitution, substitute } from "./numeric/substitute";
import { Tally } from "./numeric/tally";
import { chooseOrder, Method } from "./ordering/choose-order";

@unmanaged
class Ldl {
  matrix: Matrix;
  tally: Tally;
  mostThreads: i32;
  graph: Graph;
  order: Integers;
  opensPair: Integers;
  /** The parts below follow from the order, and lie in the heap from this address on. */
  planStart: usize;
  plan: Plan;
  scaling: Scaling;
  factor: Factor;
  substitution: Substitution;
  solveScratch: SolveScratch;
  multifrontal: Multifrontal;
}

/** The symbolic phase, in the `given` order if there is one. Values only guide the order. Factorizations report to `tally`. */
export function planLdl(
  matrix: Matrix,
  tally: Tally,
  method: Method,
  given: Integers,
  blockOf: Integers,
  mostThreads: i32,
): Ldl {
  const ldl = create<Ldl>();
  ldl.matrix = matrix;
  ldl.tally = tally;
  ldl.mostThreads = mostThreads;
  ldl.order = given === NO_INTEGERS ? integers(matrix.size) : given;
  ldl.opensPair = integers(matrix.size);
  ldl.graph = buildGraph(matrix);
  ldl.planStart = heapTop();
  if (given === NO_INTEGERS) chooseOrder(matrix, ldl.graph, method, blockOf, ldl.order, ldl.opensPair);
  layOut(ldl);
  return ldl;
}

/**
 * Plans anew along the pivots of the latest factorization, which must have eliminated every variable. While
 * that order stays stable, later factorizations neither search nor delay.
 */
export function adoptPivotOrder(ldl: Ldl): void {
  readPivotOrder(ldl.plan, ldl.factor, ldl.order, ldl.opensPair);
  releaseTo(ldl.planStart);
  layOut(ldl);
}

function layOut(ldl: Ldl): void {
  ldl.plan = buildPlan(ldl.matrix, ldl.graph, ldl.order, ldl.opensPair);
  ldl.scaling = createScaling(ldl.matrix, ldl.plan.maps);
  ldl.factor = createFactor(ldl.plan);
  ldl.substitution = createSubstitution(ldl.plan, ldl.scaling.scale, ldl.factor);
  ldl.solveScratch = createSolveScratch(ldl.matrix.size);
  ldl.multifrontal = createMultifrontal(ldl.plan, ldl.factor, ldl.tally, ldl.mostThreads);
  ldl.scaling.isShared = busyThreads(ldl) > 1;
  ldl.substitution.isShared = busyThreads(ldl) > 1 && ldl.plan.sections.count > 1;
}

/** How many threads the plan can keep busy. */
export function busyThreads(ldl: Ldl): i32 {
  return ldl.multifrontal.schedule.threads;
}

export function scaleAfresh(ldl: Ldl): bool {
  return equilibrate(ldl.scaling);
}

export function scaleAsBefore(ldl: Ldl): f64 {
  return applyScaling(ldl.scaling);
}

export function factorLdl(ldl: Ldl, threshold: f64): void {
  factorFronts(ldl.multifrontal, ldl.scaling.values, threshold);
}

export function solveLdl(ldl: Ldl, vector: Reals): void {
  substitute(ldl.substitution, vector);
}

export function solveLdlRefined(ldl: Ldl, vector: Reals, maxSteps: i32): f64 {
  return solveAndRefine(ldl.matrix, ldl.substitution, ldl.solveScratch, vector, maxSteps);
}
