import type { Bus, Grid, Load, Shunt } from "../grid/grid.ts";
import type { CaseTables } from "./case-tables.ts";

export const RADIANS_PER_DEGREE = Math.PI / 180;
export const BUS_TYPES = ["load", "generator", "reference", "isolated"] as const;

/** A bus row also holds the bus's load and shunt. */
export function readBuses(
  tables: CaseTables,
  baseMva: number,
): Pick<Grid, "buses" | "loads" | "shunts" | "areas"> {
  const { rows, fail } = tables.table("bus");
  const names = tables.names("bus_name", rows.length);
  const numbers = new Set<number>();
  const areas = new Set<number>();
  const loads: Load[] = [];
  const shunts: Shunt[] = [];
  const buses = rows.map((entries, row): Bus => {
    const [bus, type, mw, mvar, shuntMw, shuntMvar, area, voltage, degrees, baseKv, zone, max, min] = entries;
    if (!Number.isSafeInteger(bus) || bus < 0) fail(row, `the bus number ${bus} is not a whole number`);
    if (numbers.has(bus)) fail(row, `bus ${bus} appears twice`);
    numbers.add(bus);
    areas.add(area);
    if (mw !== 0 || mvar !== 0) loads.push({ bus, id: "1", inService: true, mw, mvar });
    if (shuntMw !== 0 || shuntMvar !== 0) {
      const admittance = { conductance: shuntMw / baseMva, susceptance: shuntMvar / baseMva };
      shunts.push({ bus, id: "1", inService: true, switched: false, ...admittance });
    }
    const voltageLimits = { min, max };
    return {
      number: bus,
      name: names[row] ?? "",
      type: BUS_TYPES[type - 1] ?? fail(row, `BUS_TYPE is ${type}, not 1, 2, 3 or 4`),
      baseKv,
      area,
      zone,
      voltage,
      angle: degrees * RADIANS_PER_DEGREE,
      voltageLimits,
      emergencyVoltageLimits: voltageLimits,
    };
  });
  return { buses, loads, shunts, areas: [...areas].map((number) => ({ number, name: "" })) };
}
