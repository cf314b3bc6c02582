import type { Topology } from "../../grid/topology.ts";
import { networkOf } from "../network.ts";
import { BusEquations } from "../newton/bus-equations.ts";
import { DEFAULT_TOLERANCE, type FlowSystem, Iterate } from "../newton/iterate.ts";
import type { PowerFlowRun, PowerFlowState } from "../run.ts";
import { BaseFactors } from "./base-factors.ts";
import { BorderedJacobian } from "./bordered-jacobian.ts";
import { BroydenSteps } from "./broyden-steps.ts";

/** The solved state of the intact grid. With `reactiveLimits`, buses switch back too. */
export type IntactRun = Required<
  Pick<
    PowerFlowRun,
    "unitMw" | "voltageSetpoints" | "start" | "participation" | "saturate" | "reactiveLimits"
  >
>;
export type OutageRun = Required<
  Pick<PowerFlowRun, "busesOut" | "unitsOut" | "branchesOut" | "participation">
>;

const MOST_STEPS = 20;
/** In per unit. Far from the base state a grid may have several solutions, so Newton's method must choose. */
const LARGEST_SAG = 0.1;
/** In MW: the base Jacobian shares the slack as for a small rise, which leaves out the units at their upper limits. */
const SMALL_RISE = 1;

/**
 * The AC power flows of many outages from one factorization. Steps come from the intact grid's Jacobian with a change of
 * low rank, and end when the full equations hold, so an answer is as exact as Newton's. No run affects another.
 */
export class LowRankSolver {
  readonly #system: FlowSystem;
  readonly #intact: IntactRun;
  readonly #base: BaseFactors;
  readonly #broyden = new BroydenSteps();
  readonly #step: Float64Array;
  /** Beyond this many, the dense factors of the borders cost more than new sparse ones. */
  readonly #mostBorders: number;

  constructor(topology: Topology, intact: IntactRun) {
    const network = networkOf(topology);
    this.#system = { topology, network, equations: new BusEquations(network) };
    this.#intact = intact;
    const iterate = new Iterate(this.#system, intact);
    iterate.control.applySetpoints(iterate.magnitudes);
    iterate.slack.totals.fill(SMALL_RISE);
    this.#base = new BaseFactors(this.#system, iterate);
    this.#step = new Float64Array(iterate.surplus.length);
    this.#mostBorders = 4 * Math.cbrt(this.#system.equations.factorSize);
  }

  /** Gives nothing where the outage changes too much. There may still be a power flow then. */
  solve(outage: OutageRun): PowerFlowState | undefined {
    const { unitMw, reactiveLimits } = this.#intact;
    const { islandOf, unitBus, endBus } = this.#system.network;
    const [base, step] = [this.#base, this.#step];
    const iterate = new Iterate(this.#system, { ...this.#intact, ...outage });
    const { magnitudes, slack, control } = iterate;
    const isLive = (end: number): boolean => !outage.busesOut.includes(endBus[end]);
    const opened = outage.branchesOut.filter((branch) => isLive(2 * branch) || isLive(2 * branch + 1));
    if (!slack.coversEveryIsland || opened.length > this.#mostBorders) return undefined;
    for (const unit of outage.unitsOut) slack.totals[islandOf[unitBus[unit]]] += unitMw[unit];
    const jacobian = new BorderedJacobian(this.#system, base, iterate, opened);
    this.#broyden.restart();
    for (let first: number | undefined; iterate.iterations < MOST_STEPS; ) {
      control.applySetpoints(magnitudes);
      iterate.measure();
      first ??= iterate.mismatch;
      if (!(iterate.mismatch <= 1 + 10 * first)) return undefined;
      const supply = base.plants.map((bus) => control.supply[bus]);
      if (iterate.mismatch <= DEFAULT_TOLERANCE) {
        control.forgetReturns();
        if (!reactiveLimits || !control.switchBuses(magnitudes, true))
          return this.#isNear(magnitudes) ? iterate.conclude("converged") : undefined;
      }
      const { version } = jacobian;
      if (!jacobian.findStep(step, supply, reactiveLimits, this.#mostBorders)) return undefined;
      if (jacobian.version !== version) this.#broyden.restart();
      this.#broyden.correct(step);
      if (!iterate.advance(step, iterate.takePowers(step))) return undefined;
    }
    return undefined;
  }

  #isNear(magnitudes: Float64Array): boolean {
    const before = this.#base.magnitudes;
    for (let bus = 0; bus < before.length; bus++)
      if (Math.abs(magnitudes[bus] - before[bus]) > LARGEST_SAG) return false;
    return true;
  }
}
