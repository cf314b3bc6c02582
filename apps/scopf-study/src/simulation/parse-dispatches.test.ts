import { expect, it } from "vitest";
import { parseDispatches } from "./parse-dispatches.ts";
import { readIsland } from "./testing/read-island.ts";

const { grid } = await readIsland();
const stored = (bus, id) => grid.generators.find((unit) => unit.bus === bus && unit.id === id);

it("finds columns by name in any order and case, and fills in the rest with a warning", () => {
  const warnings = [];
  const [{ dispatch, lowestFrequencies }] = parseDispatches(
    "FMIN_3;Qg_1_2;PG_1_2\r\n59,5;-1;42,5\r\n",
    grid,
    {
      onWarning: (warning) => warnings.push(warning),
    },
  );
  expect(dispatch.units.slice(0, 2)).toEqual([
    { bus: 1, id: "1", mw: stored(1, "1").mw, mvar: stored(1, "1").mvar },
    { bus: 1, id: "2", mw: 42.5, mvar: -1 },
  ]);
  expect([...lowestFrequencies]).toEqual([[3, 59.5]]);
  expect(warnings).toEqual([expect.stringMatching(/keeps the case's value \(pg_1_1, /)]);
});

it("gives no Mvar when no column does", () => {
  const [{ dispatch }] = parseDispatches("pg_1_1\n40\n", grid);
  expect(dispatch.units.map(({ mvar }) => mvar)).toEqual(grid.generators.map(() => undefined));
});

it.each([
  ["pg1_1\n40\n", 'runs.csv, column "pg1_1": the grid has no such quantity; did you mean pg_1_1?'],
  ["pg_1_1,scenario\n40,1\n", "the columns are pg_BUS_ID"],
  ["pg_1_1,PG_1_1\n40,41\n", "pg_1_1 has a column already"],
  ["fmin_1\n59\n", "no column sets a unit or a load"],
])("refuses %j", (text, message) => {
  expect(() => parseDispatches(text, grid, { file: "runs.csv" })).toThrow(message);
});

it("names the row that gives power to a unit out of service", () => {
  const generators = grid.generators.map((unit) => ({ ...unit, inService: unit !== stored(1, "2") }));
  expect(() => parseDispatches("pg_1_2\n0\n30\n", { ...grid, generators })).toThrow(
    "data row 2: unit 2 at bus 1 is out of service",
  );
});
