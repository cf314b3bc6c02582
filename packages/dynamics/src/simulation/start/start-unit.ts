import type { WarningTally } from "@nadir/files/internal";
import type { Generator, Power } from "@nadir/power";
import { describeUnit } from "@nadir/power/internal";
import {
  CONTROL_ROLES,
  type Control,
  type ControlRole,
  type ModelSetup,
  type Source,
  type SourceModel,
} from "../../models/model.ts";
import type { UnitSignals } from "../../models/unit-signals.ts";
import type { Bus } from "../../network/bus.ts";
import type { PowerSystem } from "../system/power-system.ts";
import { type Exciter, steadySignals, Unit } from "../system/unit.ts";
import { type AssignedModel, refuseRecord } from "./assign-models.ts";

const SERVED_SOURCE: Record<ControlRole, SourceModel["role"]> = {
  stabilizer: "machine",
  exciter: "machine",
  governor: "machine",
  "plant control": "converter",
  "electrical control": "converter",
};
/** A unit that an optimizer puts at a limit may pass it by this much, in per unit, with no warning. */
const UNREMARKED_EXCESS = 1e-5;

/** What a unit joins: the system, or a bench that stands in for it. */
export type UnitHost = Pick<
  PowerSystem,
  "baseMva" | "nominalSpeed" | "warnings" | "frame" | "states" | "addState" | "bus" | "meter"
>;

export interface UnitSetting {
  readonly generator: Generator;
  readonly output: Power;
  readonly models: readonly AssignedModel[];
  readonly voltageFollowsSpeed: boolean;
}

/** Puts a unit's models in the steady state in which it gives `output`. */
export function startUnit(
  system: UnitHost,
  { generator, output, models, voltageFollowsSpeed }: UnitSetting,
): Unit {
  const { warnings } = system;
  const bus = system.bus(generator.bus) as Bus;
  const base = generator.machineBaseMva;
  const signals = steadySignals(bus, { mw: output.mw / base, mvar: output.mvar / base });
  const start = ({ model, record }: AssignedModel): Source | Control => {
    const parameters = Object.fromEntries(model.parameters.map((name, at) => [name, record.parameters[at]]));
    return model.start(parameters, signals, {
      ...modelSetup(system, generator, record),
      voltageFollowsSpeed,
    });
  };
  const main = models.find(({ model }) => model.role === "machine" || model.role === "converter");
  const source = main ? (start(main) as Source) : negativeLoad(generator, signals, warnings);
  const controls: Control[] = [];
  let exciter: Exciter | undefined;
  for (const role of CONTROL_ROLES.toReversed()) {
    const control = models.find(({ model }) => model.role === role);
    if (!control || !main) continue;
    if (SERVED_SOURCE[role] !== main.model.role)
      refuseRecord(
        control.record,
        `it controls a ${SERVED_SOURCE[role]}, but ${main.model.name} is a ${main.model.role}`,
      );
    const firstState = system.states.length;
    controls.unshift(start(control) as Control);
    if (role === "exciter") exciter = { run: controls[0], states: system.states.slice(firstState) };
  }
  const isGoverned = main !== undefined && models.some(answersFrequency);
  return new Unit(generator, bus, base / system.baseMva, { signals, source, controls, exciter, isGoverned });
}

function answersFrequency({ model, record }: AssignedModel): boolean {
  return (
    model.role === "governor" || Boolean(record.parameters[model.parameters.indexOf("regulatesFrequency")])
  );
}

function negativeLoad(generator: Generator, signals: UnitSignals, warnings: WarningTally): Source {
  warnings.add("a unit with no machine or converter model is a negative impedance", describeUnit(generator));
  const squared = signals.voltage ** 2;
  const admittance = {
    conductance: -signals.activePower / squared,
    susceptance: signals.reactivePower / squared,
  };
  const idle = (): void => undefined;
  return { admittance, followsVoltage: false, inject: idle, update: idle };
}

function modelSetup(
  system: UnitHost,
  generator: Generator,
  record: AssignedModel["record"],
): Omit<ModelSetup, "voltageFollowsSpeed"> {
  const refuse = (reason: string): never => refuseRecord(record, reason);
  const warn = (message: string): void =>
    system.warnings.add(`${record.model}: ${message}`, describeUnit(generator));
  return {
    generator,
    systemBaseMva: system.baseMva,
    nominalSpeed: system.nominalSpeed,
    frame: system.frame,
    refuse,
    warn,
    state(start, limits) {
      if (!Number.isFinite(start)) refuse("its parameters give it no steady state");
      return Object.assign(system.addState(start), limits);
    },
    limits(name, min, max, steady) {
      if (min > max) refuse(`the limits ${name} are in the wrong order: ${min} is above ${max}`);
      if (steady < min - UNREMARKED_EXCESS || steady > max + UNREMARKED_EXCESS)
        warn(`the start lies outside ${name}, which are widened to it`);
      return { min: Math.min(min, steady), max: Math.max(max, steady) };
    },
    busMeter: (number) => system.bus(number || generator.bus) ?? refuse(`bus ${number} is not in service`),
    branchMeter: (key) =>
      system.meter(key) ?? refuse(`no branch ${key.from}-${key.to} circuit ${key.id} is in service`),
  };
}
