import type { Topology } from "../../grid/topology.ts";
import { type Demand, demandAfter, type Network } from "../network.ts";
import type { PowerFlowRun, PowerFlowState, ReactiveSharing } from "../run.ts";
import { SlackSharing } from "../slack-sharing.ts";
import type { BusEquations, LoadedState } from "./bus-equations.ts";
import { VoltageControl } from "./voltage-control.ts";

/** In per unit. */
export const DEFAULT_TOLERANCE = 1e-8;

/** What all runs on one grid share. */
export interface FlowSystem {
  readonly topology: Topology;
  readonly network: Network;
  readonly equations: BusEquations;
  readonly sharing?: ReactiveSharing | undefined;
}

/** The unknowns of one run, and how far they are from balancing each bus. */
export class Iterate implements LoadedState {
  readonly magnitudes: Float64Array;
  readonly angles: Float64Array;
  readonly isBranchOut: Uint8Array;
  readonly busesOut: readonly number[];
  readonly demand: Demand;
  readonly slack: SlackSharing;
  readonly control: VoltageControl;
  /** Supply less demand, in the order of the Jacobian's rows. */
  readonly surplus: Float64Array;
  iterations = 0;
  mismatch = 0;
  #worstBus = 0;
  readonly #system: FlowSystem;

  constructor(system: FlowSystem, run: PowerFlowRun) {
    const { topology, network, sharing } = system;
    const { buses, branches } = topology;
    this.#system = system;
    this.magnitudes = new Float64Array(
      run.start?.magnitudes ?? buses.map(({ voltage }) => (voltage > 0 ? voltage : 1)),
    );
    this.angles = new Float64Array(run.start?.angles ?? buses.map(({ angle }) => angle));
    this.isBranchOut = new Uint8Array(branches.length);
    for (const branch of run.branchesOut ?? []) this.isBranchOut[branch] = 1;
    this.busesOut = run.busesOut ?? [];
    this.demand = run.shedParts ? demandAfter(network, run.shedParts) : network.demand;
    this.slack = new SlackSharing(topology, network, run);
    this.control = new VoltageControl(topology, network, run, sharing);
    this.surplus = new Float64Array(2 * buses.length);
  }

  measure(): void {
    const { slack, control, surplus } = this;
    const { topology, network, equations } = this.#system;
    const { active, reactive } = equations.drawn;
    equations.evaluate(this);
    slack.update();
    control.update(reactive);
    for (let bus = 0; bus < active.length; bus++) {
      surplus[2 * bus] = -active[bus];
      surplus[2 * bus + 1] = control.supply[bus] - reactive[bus];
    }
    for (let unit = 0; unit < network.unitBus.length; unit++)
      surplus[2 * network.unitBus[unit]] += slack.unitMw[unit] / topology.baseMva;
    let mismatch = 0;
    let worstRow = 0;
    for (let row = 0; row < surplus.length; row++) {
      const size = Math.abs(surplus[row]);
      if (size <= mismatch) continue;
      mismatch = size;
      worstRow = row;
      if (Number.isNaN(size)) break;
    }
    this.mismatch = mismatch;
    this.#worstBus = worstRow >> 1;
  }

  /** Factors the Jacobian at the state last measured. */
  factor(): void {
    this.#system.equations.factor(this, this.control.holdsVoltage, this.slack.shares, this.control.shares);
  }

  /** Leaves only angles and voltages in a step, and gives its slack powers. `VoltageControl` finds the Mvar anew. */
  takePowers(step: Float64Array): number[] {
    const { holdsVoltage } = this.control;
    const slackSteps: number[] = [];
    for (const bus of this.#system.network.references) {
      slackSteps.push(step[2 * bus]);
      step[2 * bus] = 0;
    }
    for (let bus = 0; bus < holdsVoltage.length; bus++) if (holdsVoltage[bus]) step[2 * bus + 1] = 0;
    return slackSteps;
  }

  /** False if a voltage collapses through zero. */
  advance(step: Float64Array, slackSteps: readonly number[], length = 1): boolean {
    const { magnitudes, angles, slack } = this;
    this.iterations++;
    for (let island = 0; island < slackSteps.length; island++)
      slack.totals[island] += length * slackSteps[island] * this.#system.topology.baseMva;
    for (let bus = 0; bus < angles.length; bus++) {
      angles[bus] += length * step[2 * bus];
      magnitudes[bus] += length * magnitudes[bus] * step[2 * bus + 1];
      if (magnitudes[bus] <= 0) return false;
    }
    return true;
  }

  /** The state last measured. */
  conclude(status: PowerFlowState["status"]): PowerFlowState {
    const { slack, control } = this;
    const { topology, equations } = this.#system;
    return {
      status,
      iterations: this.iterations,
      mismatch: this.mismatch,
      worstBus: this.#worstBus,
      magnitudes: this.magnitudes,
      angles: this.angles,
      unitMw: slack.unitMw,
      unitMvar: control.unitMvar(),
      endMw: scaled(equations.flows.active, topology.baseMva),
      endMvar: scaled(equations.flows.reactive, topology.baseMva),
      reactiveSides: control.sides,
      amounts: slack.amounts,
      shortfallMw: slack.shortfallMw,
    };
  }
}

function scaled(values: Float64Array, factor: number): Float64Array {
  const products = new Float64Array(values.length);
  for (let at = 0; at < values.length; at++) products[at] = values[at] * factor;
  return products;
}
