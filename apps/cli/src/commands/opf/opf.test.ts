import { mkdtemp, readFile, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, expect, it } from "vitest";
import { callNadir } from "../../testing/call-nadir.ts";

const folder = await mkdtemp(join(tmpdir(), "nadir-opf-"));
afterAll(() => rm(folder, { recursive: true }));

/** Twenty units of 10 MW at 1, 2, … $/MWh, and a load of 45 MW. */
const prices = Array.from({ length: 20 }, (_, index) => index + 1);
const MERIT_ORDER = `mpc.baseMVA = 100;
mpc.bus = [1 3 0 0 0 0 1 1 0 20 1 1.1 0.9; 2 1 45 5 0 0 1 1 0 20 1 1.1 0.9];
mpc.gen = [${"1 0 0 5 -5 1 100 1 10 0;".repeat(prices.length)}];
mpc.branch = [1 2 0 0.1 0 0 0 0 0 0 1];
mpc.gencost = [${prices.map((price) => `2 0 0 2 ${price} 0`).join(";")}];
`;

async function runOpf(name: string, text: string, ...flags: string[]) {
  await writeFile(join(folder, name), text);
  return callNadir(["opf", join(folder, name), ...flags]);
}

it.each(["acp", "acr", "dc", "soc"])(
  "gives the dispatch and the prices as JSON in the %s form",
  async (form) => {
    const { status, stdout } = await runOpf("merit.m", MERIT_ORDER, "--form", form, "--json");
    const { objective, dispatch, buses } = JSON.parse(stdout);
    expect([status, dispatch.length]).toEqual([0, 20]);
    expect(objective).toBeCloseTo(125, 2);
    expect(buses[1]).toMatchObject({ bus: 2, price: expect.closeTo(5, 3) });
  },
);

it("reports a DC approximation that cannot serve its load as infeasible", async () => {
  const { status, stdout } = await runOpf("weak.m", `${MERIT_ORDER}mpc.branch(1, 6) = 40;`, "--form", "dc");
  expect(status).toBe(1);
  expect(stdout).toMatch(/DC approximation.*infeasible/s);
});

it("lists only the largest units for people", async () => {
  const { stdout } = await runOpf("merit.m", MERIT_ORDER);
  expect(stdout).toContain("the largest 15 of 20 units");
  expect(stdout).toContain("125.00 $/h");
});

it("exits with 1 when it stops early, and with 2 and the file's name on a bad grid", async () => {
  expect((await runOpf("merit.m", MERIT_ORDER, "--max-iter", "1")).status).toBe(1);
  const { status, stderr } = await runOpf("free.m", MERIT_ORDER.replace("2 0 0 2 1 0;", "2 0 0 2 one 0;"));
  expect(status).toBe(2);
  expect(stderr).toMatch(/free\.m, line 5.*one/);
});

it("writes a report with the prices, and with no figure of frequency", async () => {
  const file = join(folder, "report.html");
  expect((await runOpf("merit.m", MERIT_ORDER, "--report", file)).status).toBe(0);
  const html = await readFile(file, "utf8");
  expect(html).toMatch(
    /Optimal power flow of merit\.m.*125\.00 \$\/h.*Voltage profile.*Bus 2: 5\.00 \$\/MWh/s,
  );
  expect(html).not.toMatch(/NaN|undefined|requency/);
  await runOpf("merit.m", MERIT_ORDER, "--report", file, "--form", "dc");
  expect(await readFile(file, "utf8")).toMatch(/simplified form.*takes every voltage as 1 pu/s);
  expect(await runOpf("merit.m", MERIT_ORDER, "--report", "report.txt")).toMatchObject({
    status: 2,
    stdout: "",
  });
});
