import type { VoltageState } from "./newton/bus-equations.ts";

/** The controls and limits that a power flow heeds, and when it stops. */
export interface PowerFlowOptions {
  /**
   * Solves as PSS/E does: remote regulation, reactive limits that switch back, no limits at a reference bus,
   * switched shunts and taps. It takes the place of `remoteRegulation`.
   */
  readonly controls?: boolean | undefined;
  /** With `controls`, moves shunts and taps even if the grid stores a solution in which they were locked. */
  readonly unlock?: boolean | undefined;
  /** Units hold their `regulatedBus`. Those that hold one bus keep their stored Mvar and share the change. */
  readonly remoteRegulation?: boolean | undefined;
  /** A bus whose units reach their joint Mvar limit stops holding its voltage. On only with `controls`, by default. */
  readonly reactiveLimits?: boolean | undefined;
  /** On the largest mismatch of power, in per unit; 1e-8 by default. */
  readonly tolerance?: number | undefined;
  /** Newton steps allowed at the start and after each switching of buses; 20 by default. */
  readonly maxIterations?: number | undefined;
}

/**
 * What plants that hold one bus divide by their `reactiveShare`: all their Mvar, or the change from the stored ones.
 */
export type ReactiveSharing = "total" | "change";

/** Parts are named by their positions in the topology's lists, and arrays follow those lists. */
export interface PowerFlowRun
  extends Pick<PowerFlowOptions, "reactiveLimits" | "tolerance" | "maxIterations"> {
  readonly branchesOut?: readonly number[];
  readonly unitsOut?: readonly number[];
  /**
   * The buses that the lost branches cut off, whose branches and units must be out too. They keep their start, and hold no
   * reference or converter. With this list, even an empty one, the run does not look for new islands.
   */
  readonly busesOut?: readonly number[];
  /** From a bus to the fraction of its loads that is not served. */
  readonly shedParts?: ReadonlyMap<number, number>;
  /** The units' outputs before they share the slack; the stored ones by default. */
  readonly unitMw?: ArrayLike<number>;
  /** One for each unit. With these, a unit holds its bus's voltage whatever the type of the bus. */
  readonly voltageSetpoints?: ArrayLike<number>;
  /** The stored voltages by default. It is not changed. */
  readonly start?: VoltageState;
  /** Each unit gives its `unitMw` + participation·amount, with one amount per island. Not negative. */
  readonly participation?: ArrayLike<number>;
  /** A unit stops following the amount at its MW limits. */
  readonly saturate?: boolean;
  /** With `reactiveLimits`, a bus holds its voltage again when that takes less than its limit. */
  readonly switchBack?: boolean;
  /** Buses whose units have no Mvar limits. */
  readonly unlimitedBuses?: readonly number[];
  /** By bus, the reactive limit at which its units start, as in `reactiveSides`. */
  readonly startSides?: Int8Array;
  /** Shortens long steps, which is slower but converges from further away. */
  readonly damped?: boolean;
  /** Gives up once a step after the first fails to lower the mismatch, which saves most of the cost of a run that fails. */
  readonly isImpatient?: boolean;
}

/** "islanded": the outage cuts buses off, or leaves an island with no unit. */
export type PowerFlowStatus = "converged" | "diverged" | "iteration-limit" | "singular" | "islanded";

/** A run that fails gives the closest state that it found. All numbers are finite. */
export interface PowerFlowState extends VoltageState {
  readonly status: PowerFlowStatus;
  readonly iterations: number;
  /** The largest mismatch of power in per unit, and the position of its bus. */
  readonly mismatch: number;
  readonly worstBus: number;
  readonly unitMw: Float64Array;
  readonly unitMvar: Float64Array;
  /** Into branch k at its from end (2k) and its to end (2k + 1). */
  readonly endMw: Float64Array;
  readonly endMvar: Float64Array;
  /** By bus: 1 at its upper reactive limit, -1 at its lower, else 0. */
  readonly reactiveSides: Int8Array;
  /** By island, in MW for each unit of participation. */
  readonly amounts: Float64Array;
  /** What the units give beyond their limits, by participation, once all of them have saturated. */
  readonly shortfallMw: number;
}
