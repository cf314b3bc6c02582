import type { CompletedSimulation } from "@nadir/dynamics";
import { type Network, trainingRange, trainingRangeMetadata } from "@nadir/nn";
import { dispatchRow } from "../dispatch/dispatch-row.ts";
import { outputName } from "../surrogate/map-surrogate.ts";
import { columnName } from "../surrogate/surrogate-layout.ts";
import { assembleNetwork } from "./assemble-network.ts";
import { type OperatingPoint, positionOn } from "./axes.ts";
import { type BaseSurrogate, predictLowest } from "./base-surrogate.ts";
import type { Centre, SlopeSetting } from "./measure-slopes.ts";
import { moveAlong } from "./move-along.ts";
import { type ConcaveCurve, KinkedCurve, PeakedCurve, type SlopeCurve } from "./slope-curve.ts";

export interface FitSetting extends Pick<SlopeSetting, "grid" | "axes" | "contingencies"> {
  /** The position of each standard input, by name. */
  readonly columns: ReadonlyMap<string, number>;
  /** For each contingency, the surrogate to correct. Without one, the curves alone predict it. */
  readonly bases: readonly (BaseSurrogate | undefined)[];
  /** Whether the outputs' names need to say which contingency they are for. */
  readonly namesContingencies: boolean;
}

/** In MW or Mvar: the step of a base surrogate's finite differences. */
const BASE_STEP = 1e-3;
/** Each output is a dense row of the Jacobian, so a larger grid gets one for its lowest bus alone. */
const MOST_BUSES_LISTED = 300;
/** In Hz: how much lower a dispatch is taken to be if its run fails. */
const FAILURE_DEPTH = 1;

/** The lowest frequency after each contingency, as a sum of one curve for each axis, fitted to simulations. */
export class FrequencyFit {
  readonly #setting: FitSetting;
  readonly #curves: readonly (readonly SlopeCurve[])[];
  /** For each contingency, its last run and the inputs there. */
  readonly #anchors: { inputs: number[]; run: CompletedSimulation }[] = [];
  /** For each contingency, the curves that keep the solver from its failed runs, until it has new slopes. */
  readonly #fences: (ConcaveCurve & { readonly axis: number })[][];
  readonly #range: { min: number[]; max: number[] };

  constructor(setting: FitSetting) {
    const { contingencies, axes, columns, bases } = setting;
    this.#setting = setting;
    this.#curves = contingencies.map(() =>
      axes.map(({ part, reach }) => (part === "mw" ? new KinkedCurve(reach) : new PeakedCurve(reach))),
    );
    this.#fences = contingencies.map(() => []);
    this.#range = {
      min: Array.from(columns, () => Number.POSITIVE_INFINITY),
      max: Array.from(columns, () => Number.NEGATIVE_INFINITY),
    };
    for (const base of bases) {
      const range = base && trainingRange(base.network);
      for (const bounds of range ? [range.min, range.max] : []) this.#cover(bounds, base?.columns);
    }
  }

  /** The network is to match these runs. The first centre must have one for every contingency. */
  anchor({ point, runs }: Centre): void {
    const inputs = dispatchRow(this.#setting.grid, point);
    this.#cover(inputs);
    for (const [contingency, run] of runs.entries()) if (run) this.#anchors[contingency] = { inputs, run };
  }

  /** Records the slopes along the axes, less those of the base surrogate, as the curves model only what it leaves. */
  record(point: OperatingPoint, contingency: number, slopes: readonly (number | undefined)[]): void {
    const { grid, axes, bases } = this.#setting;
    const base = bases[contingency];
    const predict = (at: OperatingPoint): number => (base ? predictLowest(base, dispatchRow(grid, at)) : 0);
    const atPoint = predict(point);
    this.#fences[contingency] = [];
    for (const [index, axis] of axes.entries()) {
      const slope = slopes[index];
      if (slope === undefined) continue;
      const ofBase = base ? (predict(moveAlong(grid, point, axis, BASE_STEP)) - atPoint) / BASE_STEP : 0;
      this.#curves[contingency][index].record(positionOn(axis, point), slope - ofBase);
    }
  }

  /** Records a steep fall in frequency over the second half of the move to a failed run, so that the next solve stays away. */
  avoid({ point }: Centre, failed: OperatingPoint, contingency: number): void {
    const { axes } = this.#setting;
    const steps = axes.map((axis) => positionOn(axis, failed) - positionOn(axis, point));
    const squares = steps.reduce((sum, step) => sum + step ** 2, 0);
    for (const [axis, step] of steps.entries()) {
      // An axis that hardly moved is not to blame.
      if (step ** 2 <= squares / 100 / steps.length) continue;
      const drop = (2 * FAILURE_DEPTH * Math.abs(step)) / squares;
      const bend = { at: positionOn(axes[axis], failed) - step / 2, drop, width: Math.abs(step) / 8 };
      this.#fences[contingency].push({ axis, slope: step < 0 ? drop : 0, bends: [bend] });
    }
  }

  /** A network that gives each contingency's last simulated frequencies less `margin`, and follows the curves away from there. */
  network(point: OperatingPoint, margin: number): Network {
    const { columns, axes, contingencies, bases, namesContingencies } = this.#setting;
    const blocks = this.#anchors.map(({ inputs, run }, index) => {
      const base = bases[index];
      // With many contingencies or buses, a row for each bus would slow the solver and tell it nothing more.
      const listsBuses = contingencies.length === 1 && run.buses.length <= MOST_BUSES_LISTED;
      const buses = (base?.outputs ?? (listsBuses ? run.buses : [{ bus: run.lowestBus }])).map(
        ({ bus }) => bus,
      );
      const shapes = this.#curves[index].map(({ shape }, axis) => ({ ...shape, axis }));
      const curves = [...shapes, ...this.#fences[index]].map(({ axis, ...shape }) => ({
        ...shape,
        columns: axes[axis].units.map((unit) => {
          const { bus, id } = point.units[unit];
          return columns.get(columnName(axes[axis].part === "mw" ? "pg" : "qg", { bus, id })) as number;
        }),
      }));
      const contingency = namesContingencies ? contingencies[index].name : undefined;
      const names = buses.map((bus) => outputName({ bus, contingency }));
      return {
        base,
        curves,
        names,
        centre: inputs,
        targets: frequenciesAt(buses, run).map((frequency) => frequency - margin),
      };
    });
    return assembleNetwork(blocks, columns.size, {
      "nadir.input_names": JSON.stringify([...columns.keys()]),
      "nadir.output_names": JSON.stringify(blocks.flatMap(({ names }) => names)),
      ...trainingRangeMetadata(this.#range),
    });
  }

  /** Widens the training range, which the network's metadata records, to include these inputs. */
  #cover(values: ArrayLike<number>, columns?: readonly number[]): void {
    const { min, max } = this.#range;
    for (let index = 0; index < values.length; index++) {
      const column = columns?.[index] ?? index;
      min[column] = Math.min(min[column], values[index]);
      max[column] = Math.max(max[column], values[index]);
    }
  }
}

/** The buses' frequencies, lowered until their least is the run's lowest, so that a floor on these buses holds at every bus. */
function frequenciesAt(buses: readonly number[], run: CompletedSimulation): number[] {
  const simulated = new Map(run.buses.map(({ bus, lowestFrequency }) => [bus, lowestFrequency]));
  const frequencies = buses.map((bus) => simulated.get(bus) ?? run.lowestFrequency);
  const excess = frequencies.reduce((least, next) => Math.min(least, next)) - run.lowestFrequency;
  return frequencies.map((frequency) => frequency - excess);
}
