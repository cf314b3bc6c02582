import type { Constraint, Model } from "@nadir/model";
import { branchAdmittances } from "../../grid/branch-admittances.ts";
import type { Branch } from "../../grid/grid.ts";
import { limitsCurrent } from "../../grid/rules.ts";
import { positionOf } from "../../grid/topology.ts";
import { widestAngle } from "../../grid/widest-angle.ts";
import type { PowerVariables, StateContext, Voltages } from "../forms/network-form.ts";
import { addFlowRows, addFlows, flowEquations } from "./branch-flows.ts";
import { type BusPair, coupleBuses } from "./couple-buses.ts";

/** The power that flows from a bus into a branch. */
export interface BranchEnd extends PowerVariables {
  readonly bus: number;
  /** p² + q² ≤ rating², times V² for a limit on the current. Absent if the branch has no rating or the form no reactive power. */
  readonly ratingRow: Constraint | undefined;
}

/** The flows of one branch in one state. */
export interface BranchState {
  readonly branch: Branch;
  readonly ends: readonly [from: BranchEnd, to: BranchEnd];
}

/**
 * Adds the flows at both ends of each branch, their equations and their limits. Substituting the flows would shrink
 * the model, but the quartic rating rows that result stall the solver on some large grids.
 */
export function addBranches(
  model: Model,
  context: StateContext,
  voltages: Voltages,
): { branches: BranchState[]; busPairs: BusPair[] } {
  const { topology, condition, omitImpliedRows, form, voltageLimitsOf, noReactivePower } = context;
  const admittances = topology.branches.map(
    (branch) => form.admittancesOf?.(branch) ?? branchAdmittances(branch),
  );
  const ratings = topology.branches.map((branch) => branch.ratings[condition] / topology.baseMva);
  const { busPairs, pairOfBranch } = coupleBuses(topology, voltages, (index) => {
    if (!omitImpliedRows) return Number.POSITIVE_INFINITY;
    const branch = topology.branches[index];
    const { min, max } = voltageLimitsOf(topology.buses[positionOf(topology, branch.from)]);
    const mostPower = ratings[index] * (limitsCurrent(topology, branch) ? max : 1);
    return widestAngle(admittances[index].from, mostPower, min);
  });

  const flows = addFlows(model, context, ratings);
  const equations = flowEquations(context, flows, { voltages, admittances, busPairs, pairOfBranch });
  const ratingRows = addFlowRows(model, context, flows, equations, ratings, voltages);
  const endAt = (end: number, bus: number): BranchEnd => ({
    bus,
    active: flows[noReactivePower ? end : 2 * end],
    reactive: noReactivePower ?? flows[2 * end + 1],
    ratingRow: ratingRows[end],
  });
  const branches = topology.branches.map(
    (branch, index): BranchState => ({
      branch,
      ends: [endAt(2 * index, branch.from), endAt(2 * index + 1, branch.to)],
    }),
  );
  return { branches, busPairs };
}
