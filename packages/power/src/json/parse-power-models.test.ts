import { InputError } from "@nadir/files";
import fc from "fast-check";
import { expect, it } from "vitest";
import { parseMatpower } from "../matpower/parse-matpower.ts";
import { TWO_BUS } from "../testing/two-bus-case.ts";
import { formatMatpower } from "../write/format-matpower.ts";
import { formatPowerModels } from "./format-power-models.ts";
import { parsePowerModels } from "./parse-power-models.ts";

const grid = parseMatpower(
  `${TWO_BUS}mpc.dcline = [1 7 1 10 8.5 2 3 1 1 5 20 -4 6 -Inf Inf 1 0.05];\nmpc.fuel = {'coal'; 'ng'};`,
);
const TEXT = formatPowerModels(grid);

function edited(change) {
  const data = JSON.parse(TEXT);
  change(data);
  return JSON.stringify(data);
}

it("writes PowerModels' units and signs, and reads them back", () => {
  expect(JSON.parse(TEXT)).toMatchObject({
    per_unit: true,
    bus: { 7: { bus_type: 2, va: expect.closeTo(-Math.PI / 60, 12) } },
    load: { 1: { load_bus: 7, pd: 1, qd: 0.2 } },
    shunt: { 1: { bs: 0.05 } },
    gen: {
      1: { model: 2, ncost: 3, cost: [1000, 1000, 5] },
      2: { model: 1, ncost: 2, cost: [0, 0, 2, 5000] },
    },
    dcline: { 1: { pf: 0.1, pt: -0.085, qf: -0.02, pmint: -0.18, pmaxt: -0.0375, qmaxt: null } },
  });
  expect(parsePowerModels(TEXT)).toEqual(grid);
});

it("reads mixed units", () => {
  const { buses, loads, shunts, generators } = parsePowerModels(
    edited((data) => {
      data.per_unit = false;
      data.bus[7].va = 90;
      data.shunt[1].bs = 5;
    }),
  );
  expect([buses[1].angle, loads[0].mw, shunts[0].susceptance]).toEqual([Math.PI / 2, 1, 0.05]);
  expect(generators[0].cost.coefficients).toEqual([5, 1000, 1000]);
});

it("holds a DC line to the limits of both its ends, and warns of what is not modelled", () => {
  const warnings = [];
  const text = edited((data) => {
    data.dcline[1].pmint = -0.085;
    data.branch[1].c_rating_a = 2;
    data.storage = { 4: {} };
  });
  const { dcLines } = parsePowerModels(text, { onWarning: (warning) => warnings.push(warning) });
  expect(dcLines[0].mwLimits).toEqual({ min: 5, max: 10 });
  expect(warnings).toEqual([
    expect.stringContaining('not modelled (storage "4")'),
    'current ratings are not modelled (branch "1")',
  ]);
});

it.each([
  [TEXT.replace('"per_unit"', '"perUnit"'), 'it has no "per_unit"'],
  [TEXT.replace('"pd": 1', '"pd": "1"'), 'load "1": "pd" must be a number, but found the text "1"'],
  [TEXT.replace('"load_bus": 7', '"load_bus": 8'), 'load "1": bus 8 is not among the buses'],
  [TEXT.replace('"ncost": 3', '"ncost": 2'), 'gen "1": "ncost" is 2, but "cost" has 3 entries'],
  [TEXT.replace("true,", "true"), "line 4, column 3"],
  ['{"multinetwork": true}', "several networks"],
  ["[]", "expected an object, but found a list"],
])("refuses fault %# by its place", (text, message) => expect(() => parsePowerModels(text)).toThrow(message));

function places(value, path = []) {
  if (typeof value !== "object" || value === null) return [];
  return Object.keys(value).flatMap((key) => [[...path, key], ...places(value[key], [...path, key])]);
}

it("refuses a file with any one value replaced, or reads a grid that can be written again", () => {
  const values = fc.constantFrom(
    undefined,
    null,
    true,
    -1,
    0,
    0.5,
    7,
    "",
    "x",
    [],
    [null],
    [[1], 2],
    {},
    { 1: 1 },
  );
  const property = fc.property(fc.constantFrom(...places(JSON.parse(TEXT))), values, (path, value) => {
    const text = edited((data) => {
      path.slice(0, -1).reduce((parent, key) => parent[key], data)[path.at(-1)] = value;
    });
    let read = grid;
    try {
      read = parsePowerModels(text);
    } catch (error) {
      expect(error).toBeInstanceOf(InputError);
    }
    expect(parseMatpower(formatMatpower(read)).buses).toHaveLength(read.buses.length);
  });
  fc.assert(property, { seed: 1, numRuns: 1500 });
}, 60_000);

it("reads or refuses damaged text", () => {
  const noise = fc.string({ unit: fc.constantFrom(...'019.-e,[]{}":\n x'), maxLength: 3 });
  const property = fc.property(fc.nat(TEXT.length), fc.nat(4), noise, (at, removed, inserted) => {
    try {
      return parsePowerModels(TEXT.slice(0, at) + inserted + TEXT.slice(at + removed)).baseMva > 0;
    } catch (error) {
      return error instanceof InputError;
    }
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});
