import type { FlowSystem, Iterate } from "../newton/iterate.ts";
import { addMultiple } from "./vectors.ts";

/** A sparse vector over the Jacobian's rows. Entries of one row add up. */
export interface Column {
  readonly rows: number[];
  readonly values: number[];
}

/** A column u that borders the base Jacobian J, with J⁻¹u. */
export interface Border extends Column {
  readonly response: Float64Array;
  /** The response's Mvar entries, in the order of `plants`. */
  readonly atPlants: Float64Array;
}

/** The most numbers that are kept for the plants' responses: 128 MB. */
const MOST_KEPT = 2 ** 24;

/** The factors of the intact grid's Jacobian, in which every plant holds its voltage, and the columns that change it. */
export class BaseFactors {
  /** The buses whose voltage is held, and each bus's position among them, or -1. */
  readonly plants: readonly number[];
  readonly plantAt: Int32Array;
  readonly magnitudes: Float64Array;
  readonly slackShares: Float64Array;
  /** Scratch for the plants' Mvar and voltages at the end of a step. */
  readonly forecast: Readonly<Record<"atPlants" | "drawn" | "magnitudes", Float64Array>>;
  readonly #system: FlowSystem;
  readonly #blocks: Float64Array;
  readonly #kept = new Map<number, Border>();
  readonly #rightSide: Float64Array;

  constructor(system: FlowSystem, base: Iterate) {
    const { holdsVoltage } = base.control;
    base.measure();
    this.#system = system;
    this.#blocks = system.equations.differentiate(base).slice();
    this.#rightSide = new Float64Array(base.surplus.length);
    this.plants = [...holdsVoltage.keys()].filter((bus) => holdsVoltage[bus]);
    this.plantAt = new Int32Array(holdsVoltage.length).fill(-1);
    for (const [plant, bus] of this.plants.entries()) this.plantAt[bus] = plant;
    this.magnitudes = base.magnitudes;
    this.slackShares = base.slack.shares;
    this.forecast = {
      atPlants: new Float64Array(this.plants.length),
      drawn: new Float64Array(holdsVoltage.length),
      magnitudes: new Float64Array(holdsVoltage.length),
    };
    base.factor();
  }

  /** Writes J⁻¹ times `surplus`, or NaN where J is singular. */
  solve(surplus: Float64Array, step: Float64Array): void {
    if (!this.#system.equations.findStep(surplus, step)) step.fill(Number.NaN);
  }

  border(column: Column): Border {
    const response = new Float64Array(this.#rightSide.length);
    addColumn(response, 1, column);
    this.solve(response, response);
    const atPlants = new Float64Array(this.plants.length);
    for (let plant = 0; plant < atPlants.length; plant++)
      atPlants[plant] = response[2 * this.plants[plant] + 1];
    return { rows: column.rows, values: column.values, response, atPlants };
  }

  /** Turns `step`, which is J⁻¹ times `surplus`, into J⁻¹ times what the borders leave of it, in the cheaper of two ways. */
  subtract(
    borders: readonly Border[],
    amounts: readonly number[],
    surplus: Float64Array,
    step: Float64Array,
  ): void {
    if (borders.length * step.length < this.#system.equations.factorSize) {
      for (const [index, { response }] of borders.entries()) addMultiple(step, -amounts[index], response);
      return;
    }
    this.#rightSide.set(surplus);
    for (const [index, border] of borders.entries()) addColumn(this.#rightSide, -amounts[index], border);
    this.solve(this.#rightSide, step);
  }

  /** The border that frees a plant's voltage in the intact grid. */
  plantBorder(bus: number): Border {
    const border = this.#kept.get(bus) ?? this.border(this.voltageColumn(bus));
    if (this.#kept.size * border.response.length < MOST_KEPT) this.#kept.set(bus, border);
    return border;
  }

  /** The derivative of what the buses draw in one bus's voltage. */
  voltageColumn(bus: number): Column {
    const column = { rows: [], values: [] };
    pushPower(column, bus, this.#blocks[4 * bus + 1], this.#blocks[4 * bus + 3]);
    for (const end of this.#system.network.endsAt[bus]) this.pushEnd(column, end ^ 1, "far voltage", 1);
    return column;
  }

  /** Adds a multiple of the derivative of the power into a branch end. The angle is its own less the far end's. */
  pushEnd(
    column: Column,
    end: number,
    unknown: "angle" | "own voltage" | "far voltage",
    multiple: number,
  ): void {
    const { endBus, endAdmittances } = this.#system.network;
    const block = 4 * (this.magnitudes.length + end);
    let [active, reactive] = [this.#blocks[block + 1], this.#blocks[block + 3]];
    if (unknown === "angle") [active, reactive] = [-reactive, active];
    if (unknown === "own voltage") {
      const square = this.magnitudes[endBus[end]] ** 2;
      active += 2 * square * endAdmittances[4 * end];
      reactive -= 2 * square * endAdmittances[4 * end + 1];
    }
    pushPower(column, endBus[end], multiple * active, multiple * reactive);
  }
}

function pushPower({ rows, values }: Column, bus: number, active: number, reactive: number): void {
  rows.push(2 * bus, 2 * bus + 1);
  values.push(active, reactive);
}

function addColumn(target: Float64Array, multiple: number, { rows, values }: Column): void {
  for (let at = 0; at < rows.length; at++) target[rows[at]] += multiple * values[at];
}
