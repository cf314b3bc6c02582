import { parseRaw, solvePowerFlow } from "@nadir/power";
import { BASE_MVA, FREQUENCY, type Island, type IslandBranch, type IslandUnit } from "./design-island.ts";
import { dynamicModels } from "./dynamic-models.ts";
import { LOSS_FACTOR, meritOrder, totalOf } from "./merit-order.ts";

const COST_POINTS = 5;
const VOLTAGE_SETPOINT = 1.03;
const RAW_SECTIONS =
  "BUS,LOAD,FIXED SHUNT,GENERATOR,BRANCH,TRANSFORMER,AREA,TWO-TERMINAL DC,VSC DC LINE,IMPEDANCE CORRECTION,MULTI-TERMINAL DC,MULTI-SECTION LINE,ZONE,INTER-AREA TRANSFER,OWNER,FACTS DEVICE,SWITCHED SHUNT,GNE DEVICE,INDUCTION MACHINE";
const ROP_SECTIONS =
  "MODIFICATION CODE,BUS VOLTAGE CONSTRAINT,ADJUSTABLE BUS SHUNT,BUS LOAD,ADJUSTABLE BUS LOAD TABLE,GENERATOR DISPATCH,ACTIVE POWER DISPATCH TABLE,GENERATION RESERVE,GENERATION REACTIVE CAPABILITY,ADJUSTABLE BRANCH REACTANCE,PIECEWISE LINEAR COST TABLE,PIECEWISE QUADRATIC COST TABLE,POLYNOMIAL COST TABLE,PERIOD RESERVE,BRANCH FLOW CONSTRAINT,INTERFACE FLOW,LINEAR CONSTRAINT DEPENDENCY";

type Fields = readonly (string | number)[];

/** The island as the text of its PSS/E version 33 files, by extension. */
export function formatCase(island: Island): Record<"raw" | "rop" | "inl" | "con" | "dyr", string> {
  const { bus, id } = island.units[island.outage];
  return {
    raw: formatRaw(island, solveOperatingPoint(island)),
    dyr: island.units.map(formatModels).join(""),
    rop: formatRop(island.units),
    inl: formatRecords([...island.units.map(responseRecord), [0]]),
    con: `CONTINGENCY LARGEST_UNIT\nREMOVE UNIT ${id} FROM BUS ${bus}\nEND\nEND\n`,
  };
}

/** In the order of the island's buses and units. */
interface OperatingPoint {
  readonly buses: readonly { readonly vm: number; readonly va: number }[];
  readonly units: readonly { readonly mw: number; readonly mvar: number }[];
}

/** The power flow of the merit-order dispatch, within the units' Mvar limits. */
function solveOperatingPoint(island: Island): OperatingPoint {
  const dispatch = meritOrder(island.units, LOSS_FACTOR * totalOf(island.loads.map((load) => load.mw)));
  const flat = {
    buses: island.buses.map(() => ({ vm: VOLTAGE_SETPOINT, va: 0 })),
    units: dispatch.map((mw) => ({ mw, mvar: 0 })),
  };
  const flow = solvePowerFlow(parseRaw(formatRaw(island, flat)), { reactiveLimits: true });
  if (flow.status !== "converged") throw new Error(`The island's power flow ended as ${flow.status}`);
  return flow;
}

function formatRaw({ buses, loads, lines, transformers, units }: Island, point: OperatingPoint): string {
  const reference = units[0].bus;
  const title = `0, ${BASE_MVA}, 33, 0, 0, ${FREQUENCY}\nAn invented island grid, Nadir's example\nThe solved power flow of its merit-order dispatch\n`;
  const body = formatSections(RAW_SECTIONS, {
    BUS: buses.map(({ number, place, kv }, index) => {
      const type = number === reference ? 3 : units.some((unit) => unit.bus === number) ? 2 : 1;
      const { vm, va } = point.buses[index];
      return [number, `'${place.name}'`, kv, type, 1, 1, 1, vm, va, 1.05, 0.95, 1.1, 0.9];
    }),
    LOAD: loads.map(({ bus, mw, mvar }) => [bus, "'1'", 1, 1, 1, mw, mvar, 0, 0, 0, 0, 1, 1, 0]),
    GENERATOR: units.map(({ bus, id, mwLimits, mvarLimits, machineBaseMva }, index) => [
      ...[bus, `'${id}'`, point.units[index].mw.toFixed(3), point.units[index].mvar.toFixed(3)],
      ...[mvarLimits.max, mvarLimits.min, point.buses[bus - 1].vm, 0],
      ...[machineBaseMva, 0, 0.2, 0, 0, 1, 1, 100, mwLimits.max, mwLimits.min, 1, 1],
    ]),
    BRANCH: lines.map((line, index) => [
      ...[line.from, line.to, circuit(lines, index), line.resistance, line.reactance, line.charging],
      ...[...ratings(line), 0, 0, 0, 0, 1, 1, 0, 1, 1],
    ]),
    TRANSFORMER: transformers.flatMap((transformer, index) => [
      [transformer.from, transformer.to, 0, circuit(transformers, index), 1, 1, 1, 0, 0, 2, "''", 1, 1, 1],
      [transformer.resistance, transformer.reactance, BASE_MVA],
      [1, 0, 0, ...ratings(transformer), 0, 0, 1.1, 0.9, 1.1, 0.9, 33, 0, 0, 0, 0],
      [1, 0],
    ]),
    AREA: [[1, reference, 0, 10, "'Island'"]],
    ZONE: [[1, "'Island'"]],
    OWNER: [[1, "'Island'"]],
  });
  return `${title}${body}Q\n`;
}

function circuit(branches: readonly IslandBranch[], index: number): string {
  const { from, to } = branches[index];
  return `'${branches.slice(0, index + 1).filter((other) => other.from === from && other.to === to).length}'`;
}

function ratings({ rating }: IslandBranch): number[] {
  return [rating, 1.1 * rating, 1.2 * rating];
}

function formatRop(units: readonly IslandUnit[]): string {
  return formatSections(ROP_SECTIONS, {
    "GENERATOR DISPATCH": units.map(({ bus, id }, index) => [bus, `'${id}'`, 1, index + 1]),
    "ACTIVE POWER DISPATCH TABLE": units.map(({ mwLimits }, index) => [
      index + 1,
      mwLimits.max,
      mwLimits.min,
      1,
      2,
      1,
      index + 1,
    ]),
    "PIECEWISE LINEAR COST TABLE": units.flatMap((unit, index) => [
      [index + 1, `'UNIT ${index + 1}'`, COST_POINTS],
      ...costPoints(unit),
    ]),
  });
}

/** Points on the integral of the marginal cost, above a no-load cost worth 5% of capacity. */
function costPoints({ mwLimits: { min, max }, marginalCost: [idle, full] }: IslandUnit): Fields[] {
  return Array.from({ length: COST_POINTS }, (_, index) => {
    const mw = min + ((max - min) * index) / (COST_POINTS - 1);
    return [mw, (idle * (mw + 0.05 * max) + ((full - idle) * mw ** 2) / (2 * max)).toFixed(2)];
  });
}

/** The sixth field is the participation factor: here the governor's gain in MW per Hz. */
function responseRecord({ bus, id, inertia, machineBaseMva, mwLimits, governor }: IslandUnit): Fields {
  const gain = governor ? machineBaseMva / (governor.droop * FREQUENCY) : 0;
  return [bus, `'${id}'`, inertia, mwLimits.max / machineBaseMva, mwLimits.min / machineBaseMva, gain, 0];
}

function formatModels(unit: IslandUnit): string {
  return dynamicModels(unit)
    .map(([name, ...parameters]) => `${unit.bus} '${name}' ${unit.id} ${parameters.join(" ")} /\n`)
    .join("");
}

function formatSections(names: string, records: Record<string, readonly Fields[]>): string {
  return names
    .split(",")
    .map((name) => `${formatRecords(records[name] ?? [])}0 / END OF ${name} DATA\n`)
    .join("");
}

function formatRecords(records: readonly Fields[]): string {
  const format = (field: string | number) => (typeof field === "number" ? Number(field.toFixed(5)) : field);
  return records.map((fields) => `${fields.map(format).join(", ")}\n`).join("");
}
