import type { WarningTally } from "@nadir/files/internal";
import type { Admittance, Branch, DcLine, Generator, Range } from "../grid/grid.ts";
import { branchKey } from "../grid/identify.ts";
import type { CaseTables, Table } from "./case-tables.ts";
import { COLUMNS } from "./columns.ts";
import { partCounter } from "./part-counter.ts";
import { RADIANS_PER_DEGREE } from "./read-buses.ts";
import { readCosts } from "./read-costs.ts";

export interface PartContext {
  readonly tables: CaseTables;
  readonly baseMva: number;
  readonly busNumbers: ReadonlySet<number>;
  readonly warnings: WarningTally;
}

const [PC1, PC2, APF] = ["PC1", "PC2", "APF"].map((name) => COLUMNS.gen.indexOf(name));
const NO_SHUNT: Admittance = { conductance: 0, susceptance: 0 };
const FULL_TURN = 2 * Math.PI;

export function readGenerators(context: PartContext): Generator[] {
  const { tables, baseMva, warnings } = context;
  const table = tables.table("gen");
  const count = table.rows.length;
  const costs = readCosts(tables.table("gencost"));
  if (![0, count, 2 * count].includes(costs.length))
    tables.fail(
      `gencost has ${costs.length} rows for ${count} units; it needs one each, or two with reactive costs`,
    );
  const nextId = identifier(table, context, "gen_unit_id");
  // A column of zeros states nothing; beside other factors, a zero keeps its unit still.
  const statesShares = table.rows.some((entries) => entries[APF] > 0);
  return table.rows.map((entries, row) => {
    const [bus, mw, mvar, maxMvar, minMvar, voltageSetpoint, machineBase, status, maxMw, minMw] = entries;
    if (status > 0 && entries.length > PC2 && entries[PC1] !== entries[PC2])
      warnings.add("sloped capability curves are left out", `gen row ${row + 1}`);
    if (status > 0 && minMw < 0 && maxMw === 0 && (minMvar !== 0 || maxMvar !== 0))
      warnings.add("dispatchable loads do not keep their power factor", `gen row ${row + 1}`);
    return {
      bus,
      id: nextId(row, bus, bus),
      inService: status > 0,
      mw,
      mvar,
      mwLimits: { min: minMw, max: maxMw },
      mvarLimits: { min: minMvar, max: maxMvar },
      voltageSetpoint,
      regulatedBus: bus,
      machineBaseMva: machineBase > 0 ? machineBase : baseMva,
      sourceImpedance: { resistance: 0, reactance: 1 },
      ...(costs[row] && { cost: costs[row] }),
      ...(costs[count + row] && { reactiveCost: costs[count + row] }),
      ...(statesShares && { participation: Math.max(0, entries[APF]) }),
    };
  });
}

export function readBranches(context: PartContext): Branch[] {
  const table = context.tables.table("branch");
  const names = context.tables.names("branch_name", table.rows.length);
  const nextId = identifier(table, context, "branch_circuit_id");
  return table.rows.map((entries, row) => {
    const [from, to, resistance, reactance, charging, rateA, rateB, rateC, tap, shift, status, min, max] =
      entries;
    if (from === to && status !== 0) table.fail(row, `the branch joins bus ${from} to itself`);
    if (Math.min(rateA, rateB, rateC, tap) < 0) table.fail(row, "a rating or the tap ratio is negative");
    return {
      from,
      to,
      id: nextId(row, from, to),
      kind: tap === 0 && shift === 0 ? "line" : "transformer",
      name: names[row] ?? "",
      inService: status !== 0,
      resistance,
      reactance,
      charging,
      ratio: tap || 1,
      shift: shift * RADIANS_PER_DEGREE,
      fromShunt: NO_SHUNT,
      toShunt: NO_SHUNT,
      ratings: { normal: rateA || Infinity, shortTerm: rateB || Infinity, emergency: rateC || Infinity },
      angleLimits: angleLimits((min ?? 0) * RADIANS_PER_DEGREE, (max ?? 0) * RADIANS_PER_DEGREE),
    };
  });
}

export function readDcLines(context: PartContext): DcLine[] {
  const { tables } = context;
  const table = tables.table("dcline");
  const costs = readCosts(tables.table("dclinecost"));
  if (costs.length > 0 && costs.length !== table.rows.length)
    tables.fail(`dclinecost has ${costs.length} rows for ${table.rows.length} DC lines`);
  const nextId = identifier(table, context);
  return table.rows.map((entries, row) => {
    const [from, to, status, mw, , fromMvar, toMvar, fromVoltage, toVoltage, minMw, maxMw] = entries;
    const [minFrom, maxFrom, minTo, maxTo, fixedLossMw, lossFraction] = entries.slice(
      COLUMNS.dcline.indexOf("QMINF"),
    );
    return {
      from,
      to,
      id: nextId(row, from, to),
      inService: status > 0,
      mw,
      mwLimits: { min: minMw, max: maxMw },
      fixedLossMw,
      lossFraction,
      fromEnd: { mvar: fromMvar, mvarLimits: { min: minFrom, max: maxFrom }, voltageSetpoint: fromVoltage },
      toEnd: { mvar: toMvar, mvarLimits: { min: minTo, max: maxTo }, voltageSetpoint: toVoltage },
      ...(costs[row] && { cost: costs[row] }),
    };
  });
}

/** Checks a part's buses, and gives it the id that `idField` lists, or else its number among the parts on those buses. */
function identifier(
  table: Table,
  { busNumbers, tables, warnings }: PartContext,
  idField?: string,
): (row: number, from: number, to: number) => string {
  const stated = idField ? tables.names(idField, table.rows.length) : [];
  const nextId = partCounter();
  const taken = new Set<string>();
  return (row, from, to) => {
    if (!busNumbers.has(from) || !busNumbers.has(to))
      table.fail(row, `bus ${busNumbers.has(from) ? to : from} is not in the bus table`);
    if (stated.length === 0) return nextId(from, to);
    const key = branchKey({ from, to, id: stated[row] });
    if (taken.has(key)) warnings.add(`parts on the same buses share an id in ${idField}`, `row ${row + 1}`);
    taken.add(key);
    return stated[row];
  };
}

/** A full turn means no limit on that side, and two zeros none at all. */
export function angleLimits(min: number, max: number): Range {
  const isOpen = min === 0 && max === 0;
  return {
    min: isOpen || min <= -FULL_TURN ? -Infinity : min,
    max: isOpen || max >= FULL_TURN ? Infinity : max,
  };
}
