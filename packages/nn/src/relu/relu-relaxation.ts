import type { Constraint, Model, Operand, Parameter } from "@nadir/model";
import { forward } from "../evaluate/forward.ts";
import { overwrite } from "../evaluate/network-point.ts";
import type { Intervals } from "../full-space/propagate-intervals.ts";
import type { Network } from "../graph/network.ts";
import { type ReluUnits, surveyUnits } from "./relu-units.ts";

/** Outside a solve, as in `startValues` and `formatNl`, the network is this close to the true one. */
const RESTING_LOOSENESS = 1e-6;

export interface ReluUse {
  readonly inputs: readonly Operand[];
  readonly outputs: readonly Operand[];
  readonly starts: ArrayLike<number>;
  /** The inputs' bounds as the model now states them. */
  box(): Intervals;
}

/** Ties a network's ReLU units to a model. Which are fixed is proved anew whenever a solve finds other bounds. */
export class ReluRelaxation {
  readonly model: Model;
  readonly looseness: Parameter;
  readonly #network: Network;
  readonly #listeners: { node: number; listener: (units: ReluUnits) => void }[] = [];
  readonly #definitions: { node: number; rows: readonly Constraint[] }[] = [];

  constructor(model: Model, network: Network, name: string) {
    this.model = model;
    this.#network = network;
    this.looseness = model.parameter(RESTING_LOOSENESS, { name: `${name}.looseness` });
  }

  onSurvey(node: number, listener: (units: ReluUnits) => void): void {
    this.#listeners.push({ node, listener });
  }

  /** Declares the rows that define a node's variables through smoothed units. */
  define(node: number, rows: readonly Constraint[]): void {
    this.#definitions.push({ node, rows });
  }

  /** From now on the model's solves tighten the units. */
  register({ inputs, outputs, starts, box }: ReluUse): void {
    const network = this.#network;
    const unknown = () => new Float64Array(inputs.length).fill(Number.NaN);
    const surveyed = { lower: unknown(), upper: unknown() };
    let survey: ReluUnits[] = [];
    const prepare = (): boolean => {
      const { lower, upper } = box();
      if ([overwrite(surveyed.lower, lower), overwrite(surveyed.upper, upper)].includes(true)) {
        survey = surveyUnits(network, surveyed, starts);
        for (const { node, listener } of this.#listeners) listener(survey[node]);
      }
      return survey.some(({ phases }) => phases.includes(0));
    };
    prepare();
    this.model.relax({
      looseness: this.looseness,
      watched: [...inputs, ...outputs],
      prepare,
      rows: () =>
        this.#definitions.flatMap(({ node, rows }) =>
          rows.map((row, unit) => ({ row, scale: survey[node].scales[unit] })),
        ),
      error: (values) =>
        largestDifference(
          forward(network, values.subarray(0, inputs.length)),
          values.subarray(inputs.length),
        ),
    });
  }
}

export function largestDifference(left: Float64Array, right: ArrayLike<number>): number {
  return left.reduce((most, value, index) => Math.max(most, Math.abs(value - right[index])), 0);
}
