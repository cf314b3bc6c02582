import type { Branch, Bus, Generator, Load, Shunt } from "../grid/grid.ts";
import type { DataRecord } from "./data-record.ts";
import { RADIANS_PER_DEGREE, type RawContext, readBusField, readLimits, readRatings } from "./raw-context.ts";

const BUS_TYPES = ["load", "generator", "reference", "isolated"] as const;
const DEFAULT_VOLTAGE_LIMITS = { min: 0.9, max: 1.1 };
const DEFAULT_POWER_LIMITS = { min: -9999, max: 9999 };

export function readBus(record: DataRecord): Bus {
  const number = record.integer(0, "the bus number");
  if (number < 1) record.fail(`the bus number must be above zero, not ${number}`);
  return {
    number,
    name: record.text(1),
    baseKv: record.number(2, "BASKV", 0),
    type: BUS_TYPES[record.code(3, "IDE", [1, 2, 3, 4]) - 1],
    area: record.integer(4, "AREA", 1),
    zone: record.integer(5, "ZONE", 1),
    voltage: record.number(7, "VM", 1),
    angle: record.number(8, "VA", 0) * RADIANS_PER_DEGREE,
    voltageLimits: readLimits(record, 9, ["NVHI", "NVLO"], DEFAULT_VOLTAGE_LIMITS),
    emergencyVoltageLimits: readLimits(record, 11, ["EVHI", "EVLO"], DEFAULT_VOLTAGE_LIMITS),
  };
}

export function readLoad(record: DataRecord, context: RawContext): Load {
  const constantCurrent = { mw: record.number(7, "IP", 0), mvar: record.number(8, "IQ", 0) };
  // YQ is an admittance, so it is negative for a load that draws reactive power.
  const constantImpedance = { mw: record.number(9, "YP", 0), mvar: 0 - record.number(10, "YQ", 0) };
  return {
    bus: readBusField(record, 0, context).number,
    id: record.id(1),
    inService: record.inService(2),
    mw: record.number(5, "PL", 0),
    mvar: record.number(6, "QL", 0),
    ...(constantCurrent.mw || constantCurrent.mvar ? { constantCurrent } : {}),
    ...(constantImpedance.mw || constantImpedance.mvar ? { constantImpedance } : {}),
  };
}

export function readFixedShunt(record: DataRecord, context: RawContext): Shunt {
  return {
    bus: readBusField(record, 0, context).number,
    id: record.id(1),
    inService: record.inService(2),
    switched: false,
    conductance: record.number(3, "GL", 0) / context.baseMva,
    susceptance: record.number(4, "BL", 0) / context.baseMva,
  };
}

export function readSwitchedShunt(record: DataRecord, context: RawContext): Shunt {
  return {
    bus: readBusField(record, 0, context).number,
    id: "SW",
    inService: record.inService(3),
    switched: true,
    conductance: 0,
    susceptance: record.number(9, "BINIT", 0) / context.baseMva,
  };
}

export function readGenerator(record: DataRecord, context: RawContext): Generator {
  const bus = readBusField(record, 0, context).number;
  const inService = record.inService(14);
  if (inService && (record.number(11, "RT", 0) !== 0 || record.number(12, "XT", 0) !== 0)) {
    context.warnings.add("step-up transformers inside generator records are left out", record.place);
  }
  if (inService && record.integer(26, "WMOD", 0) > 1) {
    context.warnings.add("reactive limits set by a power factor are ignored; QT and QB apply", record.place);
  }
  return {
    bus,
    id: record.id(1),
    inService,
    mw: record.number(2, "PG", 0),
    mvar: record.number(3, "QG", 0),
    mvarLimits: readLimits(record, 4, ["QT", "QB"], DEFAULT_POWER_LIMITS),
    voltageSetpoint: record.number(6, "VS", 1),
    regulatedBus: record.integer(7, "IREG", 0) || bus,
    machineBaseMva: record.number(8, "MBASE", 0) || context.baseMva,
    sourceImpedance: { resistance: record.number(9, "ZR", 0), reactance: record.number(10, "ZX", 1) },
    mwLimits: readLimits(record, 16, ["PT", "PB"], DEFAULT_POWER_LIMITS),
  };
}

export function readLine(record: DataRecord, context: RawContext): Branch {
  return {
    kind: "line",
    name: "",
    from: readBusField(record, 0, context).number,
    to: readBusField(record, 1, context).number,
    id: record.id(2),
    resistance: record.number(3, "R", 0),
    reactance: record.number(4, "X"),
    charging: record.number(5, "B", 0),
    ratings: readRatings(record, 6),
    ratio: 1,
    shift: 0,
    fromShunt: { conductance: record.number(9, "GI", 0), susceptance: record.number(10, "BI", 0) },
    toShunt: { conductance: record.number(11, "GJ", 0), susceptance: record.number(12, "BJ", 0) },
    inService: record.inService(13),
  };
}
