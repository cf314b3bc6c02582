// Newton's method in polar form, for many power flows of one grid. The Jacobian's pattern, its ordering and
// mostly its pivots are kept from run to run, and runs do not otherwise affect each other.
//
//   const solver = new PowerFlowSolver(topologyOf(grid));
//   const base = solver.solve({ unitMw, voltageSetpoints });
//   const after = solver.solve({
//     unitMw, voltageSetpoints, start: base, branchesOut: [7], unitsOut: [],
//     participation, saturate: true, reactiveLimits: true, switchBack: true,
//   });
//
// ../run.ts describes what a run takes and gives.
import { findIslands } from "../../grid/find-islands.ts";
import type { Topology } from "../../grid/topology.ts";
import { networkOf } from "../network.ts";
import type { PowerFlowRun, PowerFlowState, ReactiveSharing } from "../run.ts";
import { BusEquations } from "./bus-equations.ts";
import { DEFAULT_TOLERANCE, type FlowSystem, Iterate } from "./iterate.ts";

/** In per unit. No iteration returns from beyond it, and no number overflows before it. */
const HOPELESS = 1e12;
/** The most that a damped step changes a voltage, as a fraction, and the angle across a branch, in radians. */
const DAMPED_VOLTAGE_STEP = 0.2;
const DAMPED_ANGLE_STEP = 0.5;

export class PowerFlowSolver {
  readonly #system: FlowSystem;

  /** With `sharing`, units hold their `regulatedBus`, which must be in their island. Without, they hold their own. */
  constructor(topology: Topology, sharing?: ReactiveSharing) {
    const network = networkOf(topology, sharing !== undefined);
    this.#system = { topology, network, equations: new BusEquations(network), sharing };
  }

  solve(run: PowerFlowRun = {}): PowerFlowState {
    const iterate = new Iterate(this.#system, run);
    let status = this.#isIslanded(iterate, run) ? "islanded" : this.#converge(iterate, run);
    while (status === "converged" && run.reactiveLimits) {
      if (!iterate.control.switchBuses(iterate.magnitudes, run.switchBack ?? false)) break;
      status = this.#converge(iterate, run);
    }
    if (status !== "converged") iterate.measure();
    return iterate.conclude(status);
  }

  /** After this, not even the rounding of the next run depends on those before it. */
  forgetPivots(): void {
    this.#system.equations.forgetPivots();
  }

  /** Gives the change of state for a small surplus of power at the run's start, by default its own, until the solver is next used. */
  linearize(run: PowerFlowRun): (surplus?: Float64Array) => Float64Array | undefined {
    const iterate = new Iterate(this.#system, run);
    iterate.measure();
    iterate.factor();
    return (surplus = iterate.surplus) => {
      const step = this.#system.equations.findStep(surplus);
      if (step) iterate.takePowers(step);
      return step;
    };
  }

  #isIslanded({ isBranchOut, slack }: Iterate, { busesOut }: PowerFlowRun): boolean {
    if (!slack.coversEveryIsland) return true;
    if (busesOut || !isBranchOut.includes(1)) return false;
    const { buses, branches, references } = this.#system.topology;
    const remaining = branches.filter((_, index) => !isBranchOut[index]);
    return findIslands(buses, remaining).length > references.length;
  }

  #converge(
    iterate: Iterate,
    { tolerance = DEFAULT_TOLERANCE, maxIterations = 20, damped, isImpatient }: PowerFlowRun,
  ): PowerFlowState["status"] {
    const { magnitudes, angles, slack, control, surplus } = iterate;
    const unknowns = [magnitudes, angles, slack.totals];
    control.applySetpoints(magnitudes);
    let best = { mismatch: Number.POSITIVE_INFINITY, unknowns };
    const giveUp = (status: PowerFlowState["status"]): PowerFlowState["status"] => {
      for (const [index, values] of unknowns.entries()) values.set(best.unknowns[index]);
      return status;
    };
    for (let steps = 0; ; steps++) {
      const before = iterate.mismatch;
      iterate.measure();
      const { mismatch } = iterate;
      if (!(mismatch < HOPELESS)) return giveUp("diverged");
      if (mismatch <= tolerance) return "converged";
      if (isImpatient && steps > 1 && mismatch >= before) return giveUp("diverged");
      if (mismatch < best.mismatch) best = { mismatch, unknowns: unknowns.map((values) => values.slice()) };
      if (steps >= maxIterations) return giveUp("iteration-limit");
      iterate.factor();
      const step = this.#system.equations.findStep(surplus);
      if (!step) return giveUp("singular");
      const slackSteps = iterate.takePowers(step);
      if (!iterate.advance(step, slackSteps, damped ? this.#dampedLength(step) : 1))
        return giveUp("diverged");
    }
  }

  #dampedLength(step: Float64Array): number {
    const { endBus } = this.#system.network;
    let excess = 1;
    endBus.forEach((bus, end) => {
      const turn = step[2 * bus] - step[2 * endBus[end ^ 1]];
      excess = Math.max(excess, turn / DAMPED_ANGLE_STEP, Math.abs(step[2 * bus + 1]) / DAMPED_VOLTAGE_STEP);
    });
    return 1 / excess;
  }
}
