import type { Admittance } from "@nadir/power";
import type { State } from "../blocks/state.ts";
import type { Branch } from "../network/branch.ts";
import type { Bus } from "../network/bus.ts";
import type { StartedSystem } from "../simulation/start/start-system.ts";
import type { Unit } from "../simulation/system/unit.ts";
import { type Moment, MomentLog } from "./moments.ts";

/** The time from one switching to the next, and what is in service during it. */
export interface Period {
  readonly moments: () => Moment[];
  readonly running: ReadonlySet<Unit>;
  readonly opened: ReadonlySet<Branch>;
  readonly dark: ReadonlySet<Bus>;
  readonly faults: readonly { readonly bus: Bus; readonly admittance: Admittance }[];
}

/** Keeps moments of a run from its first switching on, as it is at rest until then. */
export class Trajectory {
  readonly started: StartedSystem;
  /** The variables are the states, each bus's phasor and frequency, and last the frame's speed. */
  readonly frameVariable: number;
  private readonly stateVariables: ReadonlyMap<State, number>;
  private readonly periods: Period[] = [];
  private log: MomentLog | undefined;
  private lowestFrequency = 0;
  /** The bus with the lowest frequency, and the run up to that moment. Unset if no frequency fell. */
  lowest: { readonly bus: Bus; readonly periods: readonly Period[] } | undefined;
  private lastTime = -1;

  constructor(started: StartedSystem) {
    const { states, buses } = started.system;
    this.started = started;
    this.frameVariable = states.length + 3 * buses.length;
    this.stateVariables = new Map(states.map((state, at) => [state, at]));
  }

  stateVariable(state: State): number {
    return this.stateVariables.get(state) as number;
  }

  busVariables({ position }: Bus): [real: number, imaginary: number, frequency: number] {
    const first = this.started.system.states.length + 3 * position;
    return [first, first + 1, first + 2];
  }

  /** A time that comes again marks a switching. */
  note(time: number): void {
    const { periods } = this;
    const isSwitching = time === this.lastTime;
    this.lastTime = time;
    if (isSwitching) this.log = new MomentLog();
    if (!this.log) return;
    this.log.note({ time, values: this.read() });
    const service = isSwitching ? this.service() : (periods.pop() as Period);
    periods.push({ ...service, moments: this.log.mark() });
    const bus = this.started.system.buses.reduce((least, each) =>
      each.lowestFrequency < least.lowestFrequency ? each : least,
    );
    if (bus.lowestFrequency >= this.lowestFrequency) return;
    this.lowestFrequency = bus.lowestFrequency;
    this.lowest = { bus, periods: [...periods] };
  }

  private service(): Omit<Period, "moments"> {
    const { units, branches, buses, faults } = this.started.system;
    return {
      running: new Set(units.filter((unit) => unit.inService)),
      opened: new Set([...branches.values()].filter((branch) => !branch.inService)),
      dark: new Set(buses.filter((bus) => !bus.isEnergized)),
      faults: [...faults],
    };
  }

  private read(): Float64Array {
    const values = new Float64Array(this.frameVariable + 1);
    const { states, buses, frame } = this.started.system;
    let at = 0;
    for (; at < states.length; at++) values[at] = states[at].value;
    for (const bus of buses) {
      values[at++] = bus.voltageReal;
      values[at++] = bus.voltageImaginary;
      values[at++] = bus.frequency;
    }
    values[at] = frame.speed;
    return values;
  }
}
