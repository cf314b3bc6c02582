// Branch b has the ends 2b (from) and 2b + 1 (to). Flows are listed by end: P and then Q, or P alone.
import {
  add,
  type Constraint,
  type Expression,
  family,
  type Model,
  mul,
  square,
  sub,
  type Variable,
} from "@nadir/model";
import type { EndAdmittances } from "../../grid/branch-admittances.ts";
import { describeBranch } from "../../grid/identify.ts";
import { limitsCurrent } from "../../grid/rules.ts";
import { positionOf } from "../../grid/topology.ts";
import type { StateContext, Voltages } from "../forms/network-form.ts";
import type { BusPair } from "./couple-buses.ts";

interface Network {
  readonly voltages: Voltages;
  readonly admittances: readonly { readonly from: EndAdmittances; readonly to: EndAdmittances }[];
  readonly busPairs: readonly BusPair[];
  readonly pairOfBranch: readonly number[];
}

const ROW_NAMES = ["P flow", "Q flow", "rating"];

const flowsPerEnd = ({ form }: StateContext): number => (form.hasReactivePower ? 2 : 1);

/** Without reactive power every voltage is 1, so a limit on the current is one on the power. */
function limitsCurrentAt({ topology, form }: StateContext, end: number): boolean {
  return form.hasReactivePower && limitsCurrent(topology, topology.branches[end >> 1]);
}

function nameAtEnd({ topology, suffix }: StateContext, what: string, end: number): string {
  const branch = topology.branches[end >> 1];
  return `${what} of ${describeBranch(branch)} at bus ${end % 2 === 0 ? branch.from : branch.to}${suffix}`;
}

/** `ratings` are by branch, in per unit. */
export function addFlows(model: Model, context: StateContext, ratings: readonly number[]): Variable[] {
  const perEnd = flowsPerEnd(context);
  const ratingOf = (flow: number): number =>
    limitsCurrentAt(context, Math.floor(flow / perEnd)) ? Infinity : ratings[(flow / perEnd) >> 1];
  return model.variables(2 * perEnd * ratings.length, {
    name: (flow) => nameAtEnd(context, "PQ"[flow % perEnd], Math.floor(flow / perEnd)),
    lower: (flow) => -ratingOf(flow),
    upper: ratingOf,
  });
}

/** Each flow less its part of S = conj(self)·|V|² + conj(mutual)·W. */
export function flowEquations(
  context: StateContext,
  flows: readonly Variable[],
  { voltages, admittances, busPairs, pairOfBranch }: Network,
): Expression[] {
  const { topology } = context;
  const perEnd = flowsPerEnd(context);
  const [busOf, pairOf] = [0, 1].map(() => new Int32Array(flows.length));
  const [bySquared, byReal, byImaginary] = [0, 1, 2].map(() => new Float64Array(flows.length));
  for (let end = 0; end < 2 * admittances.length; end++) {
    const index = end >> 1;
    const side = end % 2 === 0 ? "from" : "to";
    const bus = topology.branches[index][side];
    const { self, mutual } = admittances[index][side];
    // The pair's to end sees the conjugate of W.
    const sign = bus === busPairs[pairOfBranch[index]].from ? 1 : -1;
    const position = positionOf(topology, bus);
    for (let part = 0, flow = perEnd * end; part < perEnd; part++, flow++) {
      busOf[flow] = position;
      pairOf[flow] = pairOfBranch[index];
      bySquared[flow] = part === 0 ? self.conductance : -self.susceptance;
      byReal[flow] = part === 0 ? mutual.conductance : -mutual.susceptance;
      byImaginary[flow] = sign * (part === 0 ? mutual.susceptance : mutual.conductance);
    }
  }
  return family(
    {
      flow: flows,
      squared: { of: voltages.squaredMagnitudes, at: busOf },
      real: { of: busPairs.map((pair) => pair.real), at: pairOf },
      imaginary: { of: busPairs.map((pair) => pair.imaginary), at: pairOf },
      bySquared,
      byReal,
      byImaginary,
    },
    (row) =>
      [
        row.flow,
        mul(row.bySquared, row.squared),
        mul(row.byReal, row.real),
        mul(row.byImaginary, row.imaginary),
      ].reduce((rest, term) => sub(rest, term)),
  );
}

/** Adds each end's equations, and after them its p² + q² ≤ rating² (or rating²·V²) if it has one. Returns those limits, by end. */
export function addFlowRows(
  model: Model,
  context: StateContext,
  flows: readonly Variable[],
  equations: readonly Expression[],
  ratings: readonly number[],
  { squaredMagnitudes }: Voltages,
): (Constraint | undefined)[] {
  const { topology } = context;
  const perEnd = flowsPerEnd(context);
  const reactive = flows.filter((_, flow) => flow % perEnd === 1);
  const active = reactive.map((_, end) => flows[2 * end]);
  const apparent = family({ active, reactive }, (end) => add(square(end.active), square(end.reactive)));
  const limited = (end: number): Expression => {
    if (!limitsCurrentAt(context, end)) return apparent[end];
    const bus = positionOf(topology, topology.branches[end >> 1][end % 2 === 0 ? "from" : "to"]);
    return sub(apparent[end], mul(ratings[end >> 1] ** 2, squaredMagnitudes[bus]));
  };

  const expressions: Expression[] = [];
  /** By row: 3·end plus its place in ROW_NAMES. */
  const labels: number[] = [];
  const limitOf = new Int32Array(2 * ratings.length).fill(-1);
  for (let end = 0; end < limitOf.length; end++) {
    for (let part = 0; part < perEnd; part++) {
      expressions.push(equations[perEnd * end + part]);
      labels.push(3 * end + part);
    }
    if (perEnd === 1 || !Number.isFinite(ratings[end >> 1])) continue;
    limitOf[end] = expressions.push(limited(end)) - 1;
    labels.push(3 * end + 2);
  }
  const endOf = (row: number): number => Math.floor(labels[row] / 3);
  const isLimit = (row: number): boolean => labels[row] % 3 === 2;
  const rows = model.constraints(expressions, {
    name: (row) => nameAtEnd(context, ROW_NAMES[labels[row] % 3], endOf(row)),
    lower: (row) => (isLimit(row) ? -Infinity : 0),
    upper: (row) =>
      isLimit(row) && !limitsCurrentAt(context, endOf(row)) ? ratings[endOf(row) >> 1] ** 2 : 0,
  });
  return Array.from(limitOf, (row) => (row < 0 ? undefined : rows[row]));
}
