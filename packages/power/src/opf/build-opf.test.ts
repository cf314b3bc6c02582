import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { parseMatpower } from "../matpower/parse-matpower.ts";
import { readCase } from "../read-case.ts";
import { TWO_BUS } from "../testing/two-bus-case.ts";
import { buildOpf } from "./build-opf.ts";

const DATA = process.env.NADIR_DATA;
const readRows = (file: string) =>
  DATA
    ? readFileSync(`${DATA}/${file}`, "utf8")
        .trim()
        .split("\n")
        .slice(1)
        .map((line) => line.trim().split(","))
    : [];

async function solve(grid, form = "acp") {
  const opf = buildOpf(grid, { form });
  const result = await opf.model.solve({ tolerance: 1e-6 });
  expect(result.status).toBe("optimal");
  return {
    cost: result.objective,
    dispatch: opf.dispatch(result),
    buses: opf.buses(result),
    binding: opf.bindingLimits(result),
  };
}

it("equates the units' marginal costs", async () => {
  const { cost, dispatch, buses } = await solve(parseMatpower(TWO_BUS));
  // 10 + 0.2·75 = 25 $/MWh
  expect(dispatch.map(({ mw }) => mw)).toEqual([expect.closeTo(75, 3), expect.closeTo(25, 3)]);
  expect(buses.map(({ price }) => price)).toEqual([expect.closeTo(25, 3), expect.closeTo(25, 3)]);
  expect(cost).toBeCloseTo(5 + 750 + 562.5 + 625, 2);
});

it.each([
  ["rating", "mpc.branch(1, 6) = 50;"],
  ["angle", "mpc.branch(1, [6 13]) = [150 2];"],
])("splits the prices across a binding %s limit", async (kind, statement) => {
  const { dispatch, buses, binding } = await solve(parseMatpower(TWO_BUS + statement));
  expect(dispatch[0].mw).toBeLessThan(50);
  expect(buses[0].price).toBeCloseTo(10 + 0.2 * dispatch[0].mw, 3);
  expect(binding.map((limit) => limit.kind)).toContain(kind);
});

it("charges a DC line's losses and cost", async () => {
  const { cost, dispatch } = await solve(
    parseMatpower(
      `${TWO_BUS}mpc.dcline = [1 7 1 0 0 0 0 1 1 20 20 -5 5 -5 5 1 0.1];\nmpc.dclinecost = [2 0 0 2 2 0];`,
    ),
  );
  expect(dispatch[1].mw).toBeCloseTo(25 + 3, 3);
  expect(cost).toBeCloseTo(1942.5 + 3 * 25 + 2 * 20, 2);
});

describe.skipIf(!DATA)("published results (need NADIR_DATA)", () => {
  const pglib = readRows("pglib/baseline.csv").filter(([, buses]) => Number(buses) < 1000);
  it.for(pglib)("reaches PGLib's objective on %s", async ([name, , , objective]) => {
    const { cost } = await solve((await readCase(`${DATA}/pglib/${name}.m`)).grid);
    expect(Number(cost.toPrecision(5))).toBe(Number(objective));
  });

  const small = pglib.filter(([, buses]) => Number(buses) <= 300);
  it.for(small)("reaches PGLib's figures in the other forms on %s", async ([name, , dc, ac, gap]) => {
    const { grid } = await readCase(`${DATA}/pglib/${name}.m`);
    expect(Number((await solve(grid, "acr")).cost.toPrecision(5))).toBe(Number(ac));
    const relaxed = await solve(grid, "soc");
    expect(Math.abs(100 * (1 - relaxed.cost / Number(ac)) - Number(gap))).toBeLessThan(0.02);
    if (dc === "inf.") expect((await buildOpf(grid, { form: "dc" }).model.solve()).status).toBe("infeasible");
    else expect(Number((await solve(grid, "dc")).cost.toPrecision(5))).toBe(Number(dc));
  });

  const matpower = readRows("grid/matpower-results.csv").filter((row) => Number(row[1]) < 1000 && row[5]);
  it.for(matpower)("reaches MATPOWER's objective on %s", async ([file, , , , , objective]) => {
    const { cost } = await solve((await readCase(`${DATA}/grid/${file}`)).grid);
    expect(Math.abs(cost / Number(objective) - 1)).toBeLessThan(1e-5);
  });
});
