import { mkdtemp, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, expect, it } from "vitest";
import { readCase } from "./read-case.ts";
import { TRIANGLE_CON, TRIANGLE_ROP, triangleRaw } from "./testing/triangle-case.ts";

const folder = await mkdtemp(join(tmpdir(), "nadir-case-"));
afterAll(() => rm(folder, { recursive: true }));
const raw = join(folder, "v1.2.RAW");
await writeFile(raw, triangleRaw());
await writeFile(join(folder, "v1.2.ROP"), TRIANGLE_ROP);
await writeFile(join(folder, "other.con"), TRIANGLE_CON);

it("picks up the side files that exist, and contingencies from elsewhere", async () => {
  const { grid, contingencies } = await readCase(raw, { contingencies: join(folder, "other.con") });
  expect(grid.generators[0].cost.points).toHaveLength(2);
  expect(contingencies).toHaveLength(1);
});

it("names a required side file that is missing", async () => {
  await expect(readCase(raw, { required: ["rop", "inl"] })).rejects.toThrow("v1.2.inl: no such file");
});

it.skipIf(!process.env.NADIR_DATA)("reads the competition's 500-bus case (needs NADIR_DATA)", async () => {
  const { grid, contingencies, warnings } = await readCase(
    `${process.env.NADIR_DATA}/goc/scenario_02/case.raw`,
  );
  expect([grid.buses.length, contingencies.length, warnings]).toEqual([500, 377, []]);
});
