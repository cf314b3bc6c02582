import type { Grid } from "../grid/grid.ts";
import { parseMatpower } from "../matpower/parse-matpower.ts";

/**
 * A lossy square mesh with seeded loads and lines. Every fifth bus has a unit with little reactive range. Each bus of the
 * first row also feeds a spur, every other of which has a unit; the reference is on the first spur.
 */
export function latticeGrid(side: number, seed: number): Grid {
  let state = seed;
  const between = (low: number, high: number): number => {
    state = (state * 48271) % 2147483647;
    return low + ((high - low) * state) / 2147483647;
  };
  const meshed = side * side;
  const rows = { bus: [] as string[], gen: [] as string[], branch: [] as string[], gencost: [] as string[] };
  const join = (from: number, to: number) =>
    rows.branch.push(`${from} ${to} ${between(0.005, 0.02)} ${between(0.04, 0.12)} 0.02 45 0 0 0 0 1`);
  for (let bus = 1; bus <= meshed + side; bus++) {
    const hasUnit = bus > meshed ? (bus - meshed) % 2 === 1 : bus % 5 === 0;
    const type = bus === meshed + 1 ? 3 : hasUnit ? 2 : 1;
    rows.bus.push(`${bus} ${type} ${between(5, 20)} ${between(1, 6)} 0 0 1 1 0 230 1 1.06 0.96`);
    if (hasUnit) rows.gen.push(`${bus} 50 0 ${between(12, 35)} -10 1.02 100 1 ${between(60, 120)} 0`);
    if (hasUnit) rows.gencost.push(`2 0 0 3 0.05 ${between(10, 20)} 0`);
    if (bus > meshed) join(bus - meshed, bus);
    if (bus <= meshed && bus % side !== 0) join(bus, bus + 1);
    if (bus + side <= meshed) join(bus, bus + side);
  }
  const tables = Object.entries(rows).map(([name, lines]) => `mpc.${name} = [\n${lines.join(";\n")};\n];`);
  return parseMatpower(`mpc.baseMVA = 100;\n${tables.join("\n")}\n`);
}
