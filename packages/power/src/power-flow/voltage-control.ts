import type { Converter, Range } from "../grid/grid.ts";
import type { Topology } from "../grid/topology.ts";
import type { Network } from "./network.ts";
import type { PowerFlowRun } from "./run.ts";

/** The units and converters that hold one bus's voltage together. */
interface Plant {
  /** `unit` is absent for a converter. */
  readonly members: { readonly unit: number | undefined; readonly limits: Range }[];
  setpoint: number;
  min: number;
  max: number;
  returns: number;
}

/** A bus that keeps switching back stays at its limit in the end, so that every run ends. */
const MAX_RETURNS = 4;
/** In per unit: a bus that only touches its limit or set point does not switch. */
const SWITCHING_MARGIN = 1e-7;

/** Which buses hold their voltage (PV), and the reactive supply of the others (PQ). */
export class VoltageControl {
  readonly holdsVoltage: Uint8Array;
  readonly sides: Int8Array;
  /** By bus, in per unit, from sources that never hold a voltage. */
  readonly #fixedSupply: Float64Array;
  readonly #fixedUnitMvar: Float64Array;
  readonly #plants = new Map<number, Plant>();
  readonly #baseMva: number;
  /** By bus, in per unit. It has no meaning where the voltage is held. */
  readonly supply: Float64Array;

  constructor({ baseMva, buses, generators }: Topology, { unitBus, converters }: Network, run: PowerFlowRun) {
    this.holdsVoltage = new Uint8Array(buses.length);
    this.sides = new Int8Array(buses.length);
    this.#fixedSupply = new Float64Array(buses.length);
    this.#fixedUnitMvar = new Float64Array(generators.length);
    this.#baseMva = baseMva;
    for (const converter of converters) {
      const { position, mvarLimits, mvar, voltageSetpoint } = converter;
      if (mvarLimits.max > mvarLimits.min) this.#join(position, converter, voltageSetpoint);
      else this.#fixedSupply[position] += mvar / baseMva;
    }
    const isOut = new Set(run.unitsOut);
    generators.forEach((generator, unit) => {
      if (isOut.has(unit)) return;
      const bus = unitBus[unit];
      if (run.voltageSetpoints || buses[bus].type !== "load") {
        this.#join(bus, generator, run.voltageSetpoints?.[unit] ?? generator.voltageSetpoint, unit);
      } else {
        this.#fixedSupply[bus] += generator.mvar / baseMva;
        this.#fixedUnitMvar[unit] = generator.mvar;
      }
    });
    this.supply = this.#fixedSupply.slice();
  }

  applySetpoints(magnitudes: Float64Array): void {
    for (const [bus, { setpoint }] of this.#plants) {
      if (this.holdsVoltage[bus] && setpoint > 0) magnitudes[bus] = setpoint;
    }
  }

  /** Switches every bus that a solved state shows to be of the wrong kind, and tells if there was one. */
  switchBuses(magnitudes: Float64Array, drawn: Float64Array, switchBack: boolean): boolean {
    let hasSwitched = false;
    for (const [bus, plant] of this.#plants) {
      const [min, max] = [plant.min / this.#baseMva, plant.max / this.#baseMva];
      if (this.holdsVoltage[bus]) {
        const needed = drawn[bus] - this.#fixedSupply[bus];
        if (needed <= max + SWITCHING_MARGIN && needed >= min - SWITCHING_MARGIN) continue;
        this.sides[bus] = needed > max ? 1 : -1;
        this.supply[bus] = this.#fixedSupply[bus] + (needed > max ? max : min);
      } else {
        const overshoots = this.sides[bus] * (magnitudes[bus] - plant.setpoint) > SWITCHING_MARGIN;
        if (!switchBack || !overshoots || min === max || plant.returns === MAX_RETURNS) continue;
        plant.returns++;
        this.sides[bus] = 0;
      }
      this.holdsVoltage[bus] ^= 1;
      hasSwitched = true;
    }
    return hasSwitched;
  }

  /** The units of a plant all stand at the same fraction of their ranges. */
  unitMvar(drawn: Float64Array): Float64Array {
    const outputs = this.#fixedUnitMvar.slice();
    for (const [bus, { members }] of this.#plants) {
      const supplied = this.holdsVoltage[bus] ? drawn[bus] : this.supply[bus];
      const total = (supplied - this.#fixedSupply[bus]) * this.#baseMva;
      // An absent limit stands in as one wide enough for the whole plant.
      const finite = (limit: number): number => (Number.isFinite(limit) ? Math.abs(limit) : 0);
      const wide = members.reduce(
        (sum, { limits }) => sum + finite(limits.min) + finite(limits.max),
        Math.abs(total),
      );
      const lows = members.map(({ limits }) => Math.max(limits.min, -wide));
      const spans = members.map(({ limits }, index) => Math.min(limits.max, wide) - lows[index]);
      const excess = lows.reduce((rest, low) => rest - low, total);
      const span = spans.reduce((sum, part) => sum + part, 0);
      members.forEach(({ unit }, index) => {
        const share = span > 0 ? spans[index] / span : 1 / members.length;
        if (unit !== undefined) outputs[unit] = members.length === 1 ? total : lows[index] + share * excess;
      });
    }
    return outputs;
  }

  /** Where set points differ, the last one counts. */
  #join(bus: number, { mvarLimits }: Converter, setpoint: number, unit?: number): void {
    const plant = this.#plants.get(bus) ?? { members: [], setpoint, min: 0, max: 0, returns: 0 };
    plant.members.push({ unit, limits: mvarLimits });
    plant.setpoint = setpoint;
    plant.min += mvarLimits.min;
    plant.max += mvarLimits.max;
    this.#plants.set(bus, plant);
    this.holdsVoltage[bus] = 1;
  }
}
