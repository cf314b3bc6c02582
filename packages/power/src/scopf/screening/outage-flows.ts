import { without } from "../../grid/apply-outage.ts";
import type { Converter } from "../../grid/grid.ts";
import { loadByBus } from "../../grid/loads.ts";
import type { Loss } from "../../grid/locate-outage.ts";
import { positionOf, type Topology } from "../../grid/topology.ts";
import { type IntactRun, LowRankSolver } from "../../power-flow/low-rank/low-rank-solver.ts";
import type { VoltageState } from "../../power-flow/newton/bus-equations.ts";
import { PowerFlowSolver } from "../../power-flow/newton/power-flow-solver.ts";
import type { PowerFlowRun, PowerFlowState } from "../../power-flow/run.ts";
import type { Disturbance } from "../outages/outage.ts";
import { shareResponse } from "../outages/share-response.ts";
import { TOLERANCE } from "./find-violations.ts";

/** A solution's state before any outage, and the rules after one. It is plain data, which threads can be sent. */
export interface Dispatch {
  /** With the loads that are served, and the shunts and DC lines as scheduled. */
  readonly topology: Topology;
  readonly unitMw: readonly number[];
  readonly branchMva: readonly number[];
  readonly start: VoltageState;
  readonly saturates: boolean;
  readonly enforceLimits: boolean;
  /** Only for a best effort: the voltage below which load is shed. */
  readonly collapsedVoltage: number | undefined;
}

/** A power flow, in the positions of the intact grid, and whether it is a steady state that the controls would reach. */
export interface Trial {
  readonly state: PowerFlowState;
  readonly isSteady: boolean;
}

/** In per unit of voltage. */
const WRONG_SIDE = 1e-5;
/** A voltage that was already very low has not collapsed while it keeps this part. */
const DEEPEST_SAG = 0.9;

/** The power flow of any outage from one dispatch. None depends on those before it, even in its rounding. */
export class OutageFlows {
  readonly dispatch: Dispatch;
  /** By bus, in MW. */
  readonly served: readonly number[];
  readonly #share: ReturnType<typeof shareResponse>;
  readonly #intact: IntactRun;
  /** The buses of the units that have a range of Mvar. */
  readonly #regulating: readonly number[];
  #lowRank: LowRankSolver | undefined;
  #newton: PowerFlowSolver | undefined;
  /** For the last outage that took a reference bus or a DC line or moved shunts, which changes the equations. */
  #special: { loss: Disturbance; solver: PowerFlowSolver } | undefined;

  constructor(dispatch: Dispatch) {
    const { topology, unitMw, start, saturates } = dispatch;
    const totals = loadByBus(topology.loads);
    this.dispatch = dispatch;
    this.served = topology.buses.map(({ number }) => totals.get(number) ?? 0);
    this.#share = shareResponse(topology);
    this.#intact = {
      unitMw,
      start,
      voltageSetpoints: topology.generators.map(({ bus }) => start.magnitudes[positionOf(topology, bus)]),
      participation: this.#share({ unitsOut: [], areas: [], islands: [] }).shares,
      saturate: saturates,
      reactiveLimits: saturates,
    };
    this.#regulating = topology.generators.filter(isAdjustable).map(({ bus }) => positionOf(topology, bus));
  }

  /** With no load shed. What the base's factors do not settle is left to Newton's method. */
  run(loss: Disturbance): Trial {
    if (this.#keepsEquations(loss)) {
      this.#lowRank ??= new LowRankSolver(this.dispatch.topology, this.#intact);
      const state = this.#lowRank.solve(this.#outageRun(loss));
      if (state && this.#isSteady(state, loss, false)) return { state, isSteady: true };
    }
    const state = this.#solve(loss, {});
    return { state, isSteady: this.#isSteady(state, loss, false) };
  }

  /** `shed` is from a bus's position to MW. As a last resort, units may pass their upper limits. */
  runShedding(loss: Disturbance, shed: ReadonlyMap<number, number>, isLastResort = false): Trial {
    const shedParts = new Map(Array.from(shed, ([bus, mw]) => [bus, Math.min(1, mw / this.served[bus])]));
    const state = this.#solve(loss, { shedParts, isImpatient: !isLastResort });
    return { state, isSteady: this.#isSteady(state, loss, isLastResort) };
  }

  /** With the units holding their voltages however many Mvar it takes. */
  runUnlimited(loss: Disturbance): Trial {
    const state = this.#solve(loss, { unlimitedBuses: this.#regulating });
    return { state, isSteady: this.#isSteady(state, loss, false) };
  }

  /**
   * By bus, to first order: how far its angle and voltage rise against those of the load as a whole. They rise where the
   * outage strands power, and fall where it starves load. It needs no steady state.
   */
  swings(loss: Disturbance): number[] {
    const solver = this.#solverFor(loss);
    solver.forgetPivots();
    const step = solver.linearize({ ...this.#intact, ...this.#outageRun(loss) })();
    const swings = this.served.map((_, bus) => (step ? step[2 * bus] + step[2 * bus + 1] : 0));
    const weights = this.served.map((mw) => Math.max(0, mw));
    const mean =
      swings.reduce((sum, swing, bus) => sum + weights[bus] * swing, 0) /
      weights.reduce((sum, mw) => sum + mw, Number.MIN_VALUE);
    return swings.map((swing) => swing - mean);
  }

  /** What the lost units and branches carried, which is the scale of the load that may have to go. */
  lostMva({ unitsOut, branchesOut }: Loss): number {
    const { unitMw, branchMva } = this.dispatch;
    const sizes = [
      ...unitsOut.map((unit) => unitMw[unit]),
      ...branchesOut.map((branch) => branchMva[branch]),
    ];
    return sizes.reduce((largest, mva) => Math.max(largest, mva), 0);
  }

  /** The load that an outage cuts off, and then what is shed after it, by the buses' numbers. */
  listUnserved({ busesOut }: Loss, shed: ReadonlyMap<number, number>): { bus: number; mw: number }[] {
    const { buses } = this.dispatch.topology;
    return [...busesOut.map((bus) => [bus, this.served[bus]]), ...shed].flatMap(([bus, mw]) =>
      mw > 0 ? { bus: buses[bus].number, mw } : [],
    );
  }

  isPastLimits({ shortfallMw }: PowerFlowState): boolean {
    return Math.abs(shortfallMw / this.dispatch.topology.baseMva) > TOLERANCE;
  }

  #outageRun(loss: Disturbance) {
    const { busesOut, unitsOut, branchesOut } = loss;
    return { busesOut, unitsOut, branchesOut, participation: this.#share(loss).shares };
  }

  #keepsEquations({ references, dcLinesOut, shunts }: Disturbance): boolean {
    const { buses } = this.dispatch.topology;
    return !shunts && dcLinesOut.length === 0 && references.every((bus) => buses[bus].type === "reference");
  }

  #solve(loss: Disturbance, changes: PowerFlowRun): PowerFlowState {
    const solver = this.#solverFor(loss);
    solver.forgetPivots();
    return solver.solve({
      ...this.#intact,
      switchBack: this.dispatch.saturates,
      ...this.#outageRun(loss),
      ...changes,
    });
  }

  #solverFor(loss: Disturbance): PowerFlowSolver {
    const { topology } = this.dispatch;
    if (this.#keepsEquations(loss)) {
      this.#newton ??= new PowerFlowSolver(topology);
      return this.#newton;
    }
    if (this.#special?.loss !== loss) {
      const references = loss.references.map((bus) => topology.buses[bus]);
      const dcLines = without(topology.dcLines, loss.dcLinesOut);
      const { shunts = topology.shunts } = loss;
      this.#special = { loss, solver: new PowerFlowSolver({ ...topology, references, dcLines, shunts }) };
    }
    return this.#special.solver;
  }

  #isSteady(state: PowerFlowState, loss: Disturbance, isLastResort: boolean): boolean {
    const { topology, start, saturates, collapsedVoltage } = this.dispatch;
    const { magnitudes, reactiveSides } = state;
    // Where shedding cannot help, a best effort takes the units past their limits.
    const isExcused = collapsedVoltage !== undefined && (state.shortfallMw < 0 || isLastResort);
    if (state.status !== "converged" || (this.isPastLimits(state) && !isExcused)) return false;
    const lowest = (collapsedVoltage ?? 0) - TOLERANCE;
    for (let bus = 0; bus < magnitudes.length; bus++)
      if (magnitudes[bus] < lowest && magnitudes[bus] < DEEPEST_SAG * start.magnitudes[bus]) return false;
    // A bus that is stuck at a limit on the wrong side of its set point is no state that the controls would reach.
    const isStuck = (bus: number): boolean =>
      (magnitudes[bus] - start.magnitudes[bus]) * reactiveSides[bus] > WRONG_SIDE &&
      this.#regulates(bus, loss);
    if (this.#regulating.some(isStuck)) return false;
    // A flow does not give the converters' Mvar, but a second one with limits shows whether any runs out.
    const converters = (saturates ? [] : without(topology.dcLines, loss.dcLinesOut)).flatMap(
      ({ from, to, fromEnd, toEnd }) => [
        ...(isAdjustable(fromEnd) ? [from] : []),
        ...(isAdjustable(toEnd) ? [to] : []),
      ],
    );
    if (converters.length === 0) return true;
    const limited = this.#solve(loss, { reactiveLimits: true });
    return converters.every((bus) => limited.reactiveSides[positionOf(topology, bus)] === 0);
  }

  /** Whether the outage leaves a bus a unit with a range of Mvar. */
  #regulates(bus: number, { unitsOut }: Loss): boolean {
    const { buses, generators } = this.dispatch.topology;
    return without(generators, unitsOut).some((unit) => unit.bus === buses[bus].number && isAdjustable(unit));
  }
}

function isAdjustable({ mvarLimits: { min, max } }: Converter): boolean {
  return min < max;
}
