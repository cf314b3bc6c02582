import type { Converter, Generator } from "../../grid/grid.ts";
import type { Topology } from "../../grid/topology.ts";
import type { Network } from "../network.ts";
import type { PowerFlowRun, ReactiveSharing } from "../run.ts";
import { sharePlantMvar } from "./share-plant-mvar.ts";

/** The units and converters at one bus that hold a voltage. Powers are in per unit. */
interface Plant {
  readonly bus: number;
  readonly members: Converter[];
  /** Of each member; absent for a converter. */
  readonly units: (number | undefined)[];
  min: number;
  max: number;
  /** Within its limits it gives `origin` + `weight` times its group's amount. */
  origin: number;
  weight: number;
  returns: number;
}

/** The plants that hold one bus's voltage together. */
interface Group {
  readonly bus: number;
  readonly plants: Plant[];
  setpoint: number;
  amount: number;
}

/** A bus that keeps switching back stays at its limit in the end, so that every run ends. */
const MAX_RETURNS = 4;
/** In per unit: a bus that only touches its limit or set point does not switch. */
const SWITCHING_MARGIN = 1e-7;
/** A plant with no share still holds the voltage when no other can. */
const LEAST_WEIGHT = 1e-8;

/** Which buses have their voltage held, and the reactive supply at each bus. All arrays are by bus. */
export class VoltageControl {
  readonly holdsVoltage: Uint8Array;
  readonly sides: Int8Array;
  /** In per unit. */
  readonly supply: Float64Array;
  /** The derivative of the supply in its group's total. */
  readonly shares: Float64Array;
  /** From sources that never hold a voltage. */
  readonly #fixedSupply: Float64Array;
  readonly #fixedUnitMvar: Float64Array;
  readonly #groups: Group[];
  readonly #baseMva: number;
  readonly #keepsStored: boolean;

  constructor(
    { baseMva, buses, generators }: Topology,
    { unitBus, heldBus, converters }: Network,
    run: PowerFlowRun,
    sharing?: ReactiveSharing,
  ) {
    this.holdsVoltage = new Uint8Array(buses.length);
    this.sides = new Int8Array(buses.length);
    this.shares = new Float64Array(buses.length);
    this.#fixedSupply = new Float64Array(buses.length);
    this.#fixedUnitMvar = new Float64Array(generators.length);
    this.#baseMva = baseMva;
    this.#keepsStored = sharing === "change";
    const groups = new Map<number, Group>();
    const join = (bus: number, member: Converter | Generator, setpoint: number, unit?: number): void => {
      const group = groups.get(heldBus[bus]) ?? { bus: heldBus[bus], plants: [], setpoint, amount: 0 };
      groups.set(group.bus, group);
      // Where set points differ, the last one counts.
      group.setpoint = setpoint;
      this.#join(group, bus, member, unit);
    };
    for (const converter of converters) {
      const { position, mvarLimits, mvar, voltageSetpoint } = converter;
      if (mvarLimits.max > mvarLimits.min) join(position, converter, voltageSetpoint);
      else this.#fixedSupply[position] += mvar / baseMva;
    }
    const isOut = new Set(run.unitsOut);
    generators.forEach((generator, unit) => {
      if (isOut.has(unit)) return;
      const bus = unitBus[unit];
      if (run.voltageSetpoints || buses[bus].type !== "load") {
        join(bus, generator, run.voltageSetpoints?.[unit] ?? generator.voltageSetpoint, unit);
      } else {
        this.#fixedSupply[bus] += generator.mvar / baseMva;
        this.#fixedUnitMvar[unit] = generator.mvar;
      }
    });
    this.supply = this.#fixedSupply.slice();
    this.#groups = [...groups.values()];
    const unlimited = new Set(run.unlimitedBuses);
    for (const group of this.#groups) {
      for (const plant of group.plants) {
        if (unlimited.has(plant.bus)) [plant.min, plant.max] = [-Infinity, Infinity];
        this.#place(plant, run.startSides?.[plant.bus] ?? 0);
      }
      this.#markHeld(group);
    }
  }

  applySetpoints(magnitudes: Float64Array): void {
    for (const { bus, setpoint } of this.#groups)
      if (this.holdsVoltage[bus] && setpoint > 0) magnitudes[bus] = setpoint;
  }

  /** Shares what each group's buses draw among those of its plants that are within their limits. */
  update(drawn: Float64Array): void {
    const { sides, supply, shares } = this;
    for (const group of this.#groups) {
      if (!this.holdsVoltage[group.bus]) continue;
      let needed = 0;
      let totalWeight = 0;
      for (const { bus, origin, weight } of group.plants) {
        if (sides[bus]) continue;
        needed += drawn[bus] - this.#fixedSupply[bus] - origin;
        totalWeight += weight;
      }
      group.amount = needed / totalWeight;
      for (const { bus, origin, weight } of group.plants) {
        if (sides[bus]) continue;
        shares[bus] = weight / totalWeight;
        supply[bus] =
          shares[bus] === 1 ? drawn[bus] : this.#fixedSupply[bus] + origin + weight * group.amount;
      }
    }
  }

  /** Switches every plant that a solved state shows to be of the wrong kind, and tells if there was one. */
  switchBuses(magnitudes: Float64Array, switchBack: boolean): boolean {
    let hasSwitched = false;
    for (const group of this.#groups) {
      for (const plant of group.plants) {
        const { bus, min, max, origin, weight } = plant;
        const side = this.sides[bus];
        const wanted = origin + weight * group.amount;
        if (side === 0) {
          if (wanted <= max + SWITCHING_MARGIN && wanted >= min - SWITCHING_MARGIN) continue;
          this.#place(plant, wanted > max ? 1 : -1);
        } else {
          const excess = this.holdsVoltage[group.bus]
            ? (side > 0 ? max : min) - wanted
            : magnitudes[group.bus] - group.setpoint;
          const overshoots = side * excess > SWITCHING_MARGIN;
          if (!switchBack || !overshoots || min === max || plant.returns === MAX_RETURNS) continue;
          plant.returns++;
          this.#place(plant, 0);
        }
        hasSwitched = true;
      }
      this.#markHeld(group);
    }
    return hasSwitched;
  }

  /** Lets every plant switch back as often as at the start. */
  forgetReturns(): void {
    for (const { plants } of this.#groups) for (const plant of plants) plant.returns = 0;
  }

  unitMvar(): Float64Array {
    const outputs = this.#fixedUnitMvar.slice();
    for (const group of this.#groups) {
      for (const { bus, members, units } of group.plants) {
        const total = (this.supply[bus] - this.#fixedSupply[bus]) * this.#baseMva;
        const keepsStored = this.#keepsStored && bus !== group.bus && !this.sides[bus];
        sharePlantMvar(members, total, keepsStored).forEach((mvar, index) => {
          const unit = units[index];
          if (unit !== undefined) outputs[unit] = mvar;
        });
      }
    }
    return outputs;
  }

  #join({ plants }: Group, bus: number, member: Converter | Generator, unit: number | undefined): void {
    let plant = plants.find((other) => other.bus === bus);
    if (!plant) {
      plant = { bus, members: [], units: [], min: 0, max: 0, origin: 0, weight: 1, returns: 0 };
      plants.push(plant);
    }
    plant.members.push(member);
    plant.units.push(unit);
    plant.min += member.mvarLimits.min / this.#baseMva;
    plant.max += member.mvarLimits.max / this.#baseMva;
    if (this.#keepsStored) plant.origin += member.mvar / this.#baseMva;
    if ("reactiveShare" in member) plant.weight = Math.max((member.reactiveShare ?? 100) / 100, LEAST_WEIGHT);
  }

  /** Puts a plant at a limit, if it has one on that side, or frees it. */
  #place({ bus, min, max }: Plant, side: number): void {
    const limit = side > 0 ? max : min;
    this.sides[bus] = Number.isFinite(limit) ? side : 0;
    this.shares[bus] = 0;
    if (this.sides[bus]) this.supply[bus] = this.#fixedSupply[bus] + limit;
  }

  #markHeld({ bus, plants }: Group): void {
    this.holdsVoltage[bus] = plants.some((plant) => this.sides[plant.bus] === 0) ? 1 : 0;
  }
}
