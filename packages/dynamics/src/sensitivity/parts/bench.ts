import { WarningTally } from "@nadir/files/internal";
import type { BranchKey } from "@nadir/power";
import { branchKey } from "@nadir/power/internal";
import { State } from "../../blocks/state.ts";
import { type Branch, EndMeter } from "../../network/branch.ts";
import { Bus } from "../../network/bus.ts";
import type { StartedSystem } from "../../simulation/start/start-system.ts";
import type { UnitHost } from "../../simulation/start/start-unit.ts";

/** A move of one bus's starting voltage, in per unit and radians. */
export interface VoltageShift {
  readonly position: number;
  readonly magnitude?: number;
  readonly angle?: number;
}

/** Stands in for the system at its start, with copies of only those buses and branches that are asked for. */
export class Bench implements UnitHost {
  readonly baseMva: number;
  readonly nominalSpeed: number;
  readonly warnings = new WarningTally();
  readonly frame = { speed: 0, angle: new State(0) };
  readonly states: State[] = [];
  readonly buses: Bus[] = [];
  readonly meters: { readonly meter: EndMeter; readonly copy: Branch; readonly branch: Branch }[] = [];
  private readonly started: StartedSystem;
  private readonly shift: VoltageShift | undefined;

  constructor(started: StartedSystem, shift?: VoltageShift) {
    this.baseMva = started.system.baseMva;
    this.nominalSpeed = started.system.nominalSpeed;
    this.started = started;
    this.shift = shift;
  }

  addState(start: number): State {
    const state = new State(start);
    this.states.push(state);
    return state;
  }

  /** The run has shown that the bus exists. */
  bus(number: number): Bus {
    const known = this.buses.find((bus) => bus.number === number);
    if (known) return known;
    const { position } = this.started.system.bus(number) as Bus;
    const { vm, va } = this.started.flow.buses[position];
    const { magnitude = 0, angle = 0 } = this.shift?.position === position ? this.shift : {};
    const bus = new Bus(
      number,
      position,
      vm + magnitude,
      (va * Math.PI) / 180 + angle,
      (start) => new State(start),
    );
    this.buses.push(bus);
    return bus;
  }

  meter(key: BranchKey): EndMeter {
    const branch = this.started.system.branches.get(branchKey(key)) as Branch;
    const copy = { ...branch, fromBus: this.bus(branch.from), toBus: this.bus(branch.to), inService: true };
    const meter = new EndMeter(copy, key);
    this.meters.push({ meter, copy, branch });
    return meter;
  }

  /** Takes the states' values, then each bus's phasor and frequency. */
  set(values: Float64Array): void {
    const { states, buses } = this;
    let at = 0;
    for (; at < states.length; at++) states[at].value = values[at];
    for (const bus of buses) {
      bus.voltageReal = values[at++];
      bus.voltageImaginary = values[at++];
      bus.frequency = values[at++];
      bus.voltage = Math.sqrt(
        bus.voltageReal * bus.voltageReal + bus.voltageImaginary * bus.voltageImaginary,
      );
    }
    for (const { meter } of this.meters) meter.measure();
  }
}
