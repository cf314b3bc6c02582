import type { Branch, Bus, Converter, Cost, DcLine, Generator, Load, Range, Shunt } from "../grid/grid.ts";
import { BUS_TYPES } from "../matpower/read-buses.ts";
import { PIECEWISE_LINEAR, readCost } from "../matpower/read-costs.ts";
import { angleLimits } from "../matpower/read-parts.ts";
import { roundOff } from "../write/round-off.ts";
import type { JsonRecord } from "./json-record.ts";

/** What one of the file's units of power and of angle is worth. */
export interface Units {
  readonly baseMva: number;
  readonly mw: number;
  readonly radians: number;
}

/** A part before its buses and id are joined to it. */
type Unplaced<Part> = Omit<Part, "bus" | "from" | "to" | "id">;

const NO_LIMITS: Range = { min: -Infinity, max: Infinity };
/** In MW. Limits that differ by less are one limit, stated from both ends of a DC line. */
const SAME_LIMIT = 1e-6;

export function readBus(record: JsonRecord, units: Units): Bus {
  const field = record.has("bus_i") || !record.has("index") ? "bus_i" : "index";
  const number = record.number(field);
  if (!Number.isSafeInteger(number) || number < 0) record.refuse(field, "a whole number");
  const voltageLimits = record.range("vmin", "vmax");
  return {
    number,
    name: record.text("name") || record.text("bus_name"),
    type: BUS_TYPES[record.number("bus_type") - 1] ?? record.refuse("bus_type", "1, 2, 3 or 4"),
    baseKv: record.number("base_kv", 0),
    area: record.number("area", 1),
    zone: record.number("zone", 1),
    voltage: record.number("vm", 1),
    angle: record.number("va", 0) * units.radians,
    voltageLimits,
    emergencyVoltageLimits: record.range("evlo", "evhi", voltageLimits),
  };
}

export function readLoad(record: JsonRecord, units: Units): Unplaced<Load> {
  const [mw, mvar] = ["pd", "qd"].map((name) => toMw(record.number(name), units));
  return { inService: record.flag("status"), mw, mvar };
}

export function readShunt(record: JsonRecord, { mw, baseMva }: Units): Unplaced<Shunt> {
  const [conductance, susceptance] = ["gs", "bs"].map((name) => record.number(name) / (baseMva / mw));
  const switched = record.list("source_id")[0] === "switched shunt";
  return { inService: record.flag("status"), switched, conductance, susceptance };
}

export function readGenerator(record: JsonRecord, units: Units): Unplaced<Generator> {
  const machineBase = record.number("mbase", 0);
  return {
    inService: record.flag("gen_status"),
    mw: toMw(record.number("pg"), units),
    mvar: toMw(record.number("qg"), units),
    mwLimits: rangeInMw(record.range("pmin", "pmax"), units),
    mvarLimits: rangeInMw(record.range("qmin", "qmax"), units),
    voltageSetpoint: record.number("vg", 1),
    regulatedBus: record.number("ireg", 0) || record.number("gen_bus"),
    machineBaseMva: machineBase > 0 ? machineBase : units.baseMva,
    sourceImpedance: { resistance: record.number("zr", 0), reactance: record.number("zx", 1) },
    ...((record.has("model") || record.has("cost")) && { cost: costOf(record, units) }),
    ...(record.has("reactive_cost") && { reactiveCost: costOf(record.child("reactive_cost"), units) }),
  };
}

export function readBranch(record: JsonRecord, units: Units): Unplaced<Branch> {
  const ratio = record.positive("tap");
  const shift = record.number("shift") * units.radians;
  const [atFrom, atTo] = [record.number("b_fr"), record.number("b_to")];
  // What both ends have in common is the line's charging.
  const shared = atFrom === atTo ? atFrom : Math.max(0, Math.min(atFrom, atTo));
  const [normal, shortTerm, emergency] = ["rate_a", "rate_b", "rate_c"].map((name) => {
    const rate = record.limit(name, Infinity, Infinity);
    return rate < 0 ? record.refuse(name, "zero or more") : toMw(rate, units) || Infinity;
  });
  const { min, max } = record.range("angmin", "angmax", NO_LIMITS);
  return {
    kind: record.flag("transformer", false) || ratio !== 1 || shift !== 0 ? "transformer" : "line",
    name: record.text("name"),
    inService: record.flag("br_status"),
    resistance: record.number("br_r"),
    reactance: record.number("br_x"),
    charging: 2 * shared,
    ratio,
    shift,
    fromShunt: {
      conductance: record.number("g_fr") / ratio ** 2,
      susceptance: (atFrom - shared) / ratio ** 2,
    },
    toShunt: { conductance: record.number("g_to"), susceptance: atTo - shared },
    ratings: { normal, shortTerm, emergency },
    angleLimits: angleLimits(min * units.radians, max * units.radians),
  };
}

export function readDcLine(record: JsonRecord, units: Units): Unplaced<DcLine> {
  const fixedLossMw = toMw(record.number("loss0"), units);
  const lossFraction = record.number("loss1");
  if (lossFraction >= 1) record.refuse("loss1", "below 1");
  const near = rangeInMw(record.range("pminf", "pmaxf"), units);
  const far = rangeInMw(record.range("pmint", "pmaxt", NO_LIMITS), units);
  const [min, max] = [far.max, far.min].map((inflow) => (fixedLossMw - inflow) / (1 - lossFraction));
  const converter = (end: "f" | "t"): Converter => ({
    mvar: 0 - toMw(record.number(`q${end}`), units),
    mvarLimits: rangeInMw(record.range(`qmin${end}`, `qmax${end}`), units),
    voltageSetpoint: record.number(`v${end}`, 1),
  });
  return {
    inService: record.flag("br_status"),
    mw: toMw(record.number("pf"), units),
    mwLimits: {
      min: min > near.min + SAME_LIMIT ? min : near.min,
      max: max < near.max - SAME_LIMIT ? max : near.max,
    },
    fixedLossMw,
    lossFraction,
    fromEnd: converter("f"),
    toEnd: converter("t"),
    ...(record.list("cost").length > 0 && { cost: costOf(record, units) }),
  };
}

function costOf(record: JsonRecord, units: Units): Cost {
  const given = record.list("cost");
  const parameters = given.filter((entry): entry is number => Number.isFinite(entry));
  if (!record.has("cost") || parameters.length < given.length) record.refuse("cost", "a list of numbers");
  const model = record.number("model");
  const implied = parameters.length / (model === PIECEWISE_LINEAR ? 2 : 1);
  if (record.number("ncost", implied) !== implied)
    record.fail(`"ncost" is ${record.get("ncost")}, but "cost" has ${parameters.length} entries`);
  const cost = readCost([model, 0, 0, implied].concat(parameters), (reason) => record.fail(reason));
  return cost.kind === "polynomial"
    ? {
        ...cost,
        coefficients: cost.coefficients.map((entry, degree) => roundOff(entry / units.mw ** degree)),
      }
    : { ...cost, points: cost.points.map((point) => ({ ...point, mw: toMw(point.mw, units) })) };
}

function toMw(value: number, { mw }: Units): number {
  return roundOff(value * mw);
}

function rangeInMw({ min, max }: Range, units: Units): Range {
  return { min: toMw(min, units), max: toMw(max, units) };
}
