import fc from "fast-check";
import { expect, it } from "vitest";
import { parseMatpower } from "../matpower/parse-matpower.ts";
import { TWO_BUS } from "../testing/two-bus-case.ts";
import { formatMatpower } from "./format-matpower.ts";

const grid = parseMatpower(TWO_BUS);

it("writes the rows as they were typed, and reads back the same grid", () => {
  const text = formatMatpower(grid, { onWarning: expect.unreachable });
  expect(text).toContain("\t7\t2\t100\t20\t0\t5\t2\t1\t-3\t230\t1\t1.1\t0.9;\n");
  expect(text).toContain("\t1\t7\t0\t0.1\t0\t0\t0\t0\t0\t0\t1\t-360\t360;\n");
  expect(parseMatpower(text)).toEqual(grid);
});

it.each([
  ["end", "case_end"],
  ["9 bus", "case_9_bus"],
  ["a\nb = 1", "a_b_1"],
  ["", "grid"],
])("names the function safely (%#)", (name, expected) => {
  expect(parseMatpower(formatMatpower({ ...grid, name })).name).toBe(expected);
});

it("keeps any text as text", () => {
  const texts = fc.string({ unit: fc.constantFrom(..."'\"%{}];\n.é a=") });
  const property = fc.property(texts, (text) => {
    const buses = grid.buses.map((bus) => ({ ...bus, name: text }));
    const back = parseMatpower(
      formatMatpower({ ...grid, name: text, buses, extras: { note: text, [`;${text}`]: 1 } }),
    );
    const line = text.replaceAll("\n", " ");
    expect([back.buses[1].name, back.extras]).toEqual([line.trim(), { note: line }]);
  });
  fc.assert(property, { seed: 1, numRuns: 200 });
});

it("warns once of each kind of loss", () => {
  const warnings = [];
  const generators = grid.generators.map((unit) => ({ ...unit, regulatedBus: 8 - unit.bus }));
  formatMatpower({ ...grid, generators, frequency: 50 }, { onWarning: (warning) => warnings.push(warning) });
  expect(warnings).toEqual([
    "the nominal frequency is left out (50 Hz)",
    "units that regulate another bus now regulate their own (unit 1 at bus 1 and 1 more)",
  ]);
});
