import type { Generator, Power } from "@nadir/power";
import type { State } from "../../blocks/state.ts";
import type { Control, Source } from "../../models/model.ts";
import { UnitSignals } from "../../models/unit-signals.ts";
import type { Bus } from "../../network/bus.ts";
import type { Injection } from "../../network/injection.ts";

/** One of a unit's controls, with the states that it drives. */
export interface Exciter {
  readonly run: Control;
  readonly states: readonly State[];
}

interface Parts {
  readonly signals: UnitSignals;
  readonly source: Source;
  readonly controls: readonly Control[];
  readonly exciter?: Exciter | undefined;
  readonly isGoverned: boolean;
}

/** A generating unit: a source and its controls, joined to a bus. */
export class Unit implements Injection {
  readonly generator: Generator;
  readonly bus: Bus;
  readonly signals: UnitSignals;
  readonly source: Source;
  /** The unit's MVA base over the system's. */
  readonly scale: number;
  /** Its inertia H on the system's base: 0 for a converter, and infinite for an infinite bus. */
  readonly energy: number;
  /** Whether it answers a lasting fall of the frequency with more power. */
  readonly holdsFrequency: boolean;
  readonly startAngle: number;
  readonly exciter: Exciter | undefined;
  inService = true;
  injectedReal = 0;
  injectedImaginary = 0;
  private readonly controls: readonly Control[];

  constructor(
    generator: Generator,
    bus: Bus,
    scale: number,
    { signals, source, controls, exciter, isGoverned }: Parts,
  ) {
    this.generator = generator;
    this.bus = bus;
    this.scale = scale;
    this.signals = signals;
    this.source = source;
    this.controls = controls;
    this.exciter = exciter;
    this.energy = (source.inertia ?? 0) * scale;
    this.holdsFrequency = isGoverned || this.energy === Infinity;
    source.inject();
    this.startAngle = signals.angle;
  }

  inject(): void {
    const { signals, bus, source } = this;
    if (source.followsVoltage) {
      signals.voltageReal = bus.voltageReal;
      signals.voltageImaginary = bus.voltageImaginary;
      signals.voltage = Math.sqrt(bus.voltageReal ** 2 + bus.voltageImaginary ** 2);
    }
    source.inject();
    this.injectedReal = this.scale * signals.sourceReal;
    this.injectedImaginary = this.scale * signals.sourceImaginary;
  }

  /** Writes the rates of all its states, once the network is solved. */
  update(): void {
    const { signals, source } = this;
    const { voltage, voltageReal, voltageImaginary } = this.bus;
    const { conductance, susceptance } = source.admittance;
    const currentReal = signals.sourceReal - conductance * voltageReal + susceptance * voltageImaginary;
    const currentImaginary =
      signals.sourceImaginary - conductance * voltageImaginary - susceptance * voltageReal;
    signals.voltage = voltage;
    signals.voltageReal = voltageReal;
    signals.voltageImaginary = voltageImaginary;
    signals.currentReal = currentReal;
    signals.currentImaginary = currentImaginary;
    signals.activePower = voltageReal * currentReal + voltageImaginary * currentImaginary;
    signals.reactivePower = voltageImaginary * currentReal - voltageReal * currentImaginary;
    source.measure?.();
    for (const control of this.controls) control();
    source.update();
  }
}

/** The signals of a unit that gives `output`, in per unit on its own base, at the bus's present voltage. */
export function steadySignals({ voltage, voltageReal, voltageImaginary }: Bus, output: Power): UnitSignals {
  return Object.assign(new UnitSignals(), {
    voltage,
    voltageReal,
    voltageImaginary,
    activePower: output.mw,
    reactivePower: output.mvar,
    currentReal: (output.mw * voltageReal + output.mvar * voltageImaginary) / voltage ** 2,
    currentImaginary: (output.mw * voltageImaginary - output.mvar * voltageReal) / voltage ** 2,
  });
}
