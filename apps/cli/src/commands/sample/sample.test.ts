import { appendFile, cp, mkdtemp, readFile, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, describe, expect, it, vi } from "vitest";
import { callNadir } from "../../testing/call-nadir.ts";
import { runNadir } from "../../testing/run-nadir.ts";

const folder = await mkdtemp(join(tmpdir(), "sample-"));
afterAll(() => rm(folder, { recursive: true }));
const read = (name) => readFile(join(folder, name), "utf8");
const SAMPLE = ["sample", "--duration", "0.2", "--count", "12", "--json"];
const sample = (words) => callNadir([...SAMPLE, ...words], { cwd: folder });

describe("nadir sample", { timeout: 60_000 }, async () => {
  const whole = await sample(["--out", "whole.csv", "--workers", "2"]);

  it("reports counts, with plain progress on standard error", () => {
    expect(whole.status).toBe(0);
    expect(JSON.parse(whole.stdout)).toMatchObject({ count: 12, completed: 12, failed: 0, resumed: 0 });
    expect(whole.stderr).toContain("12 of 12 runs\n");
    expect(whole.stderr).not.toContain("\u001b");
  });

  it("refuses a second writer, and resumes after a kill that tore a line", async () => {
    const words = ["--out", "killed.csv", "--workers", "1"];
    const writers = [];
    const killed = runNadir([...SAMPLE, ...words, "--count", "100000"], (child) => writers.push(child), {
      cwd: folder,
    });
    try {
      await vi.waitFor(
        async () => expect((await read("killed.csv")).split("\n").length).toBeGreaterThan(3),
        30_000,
      );
      expect(await sample(words)).toMatchObject({
        status: 2,
        stderr: expect.stringContaining("is writing it"),
      });
    } finally {
      writers[0].kill("SIGKILL");
      await killed;
    }
    await appendFile(join(folder, "killed.csv"), "41.7,3");
    const held = (await read("killed.csv")).split("\n").length - 2;
    const count = ["--count", String(held + 12)];
    expect(JSON.parse((await sample([...words, ...count])).stdout).resumed).toBe(held);
    await sample(["--out", "unbroken.csv", ...count]);
    expect(await read("killed.csv")).toBe(await read("unbroken.csv"));
  });

  it.each([[[]], [["--step", "0.04"]]])("resumes a released table and journal with %j", async (step) => {
    await cp(new URL("../../testing/released", import.meta.url), join(folder, "released"), {
      recursive: true,
    });
    const before = await read("released/samples.csv");
    const { stdout } = await sample([
      "--count",
      "9",
      "--duration",
      "5",
      "--out",
      "released/samples.csv",
      ...step,
    ]);
    expect(JSON.parse(stdout)).toMatchObject({ resumed: 8, count: 9, failed: 0 });
    expect((await read("released/samples.csv")).startsWith(before)).toBe(true);
  });

  it("merges shards into the file of one machine", async () => {
    await Promise.all(
      [0, 1].map((index) => sample(["--shard", `${index}/2`, "--out", `part${index}.csv`, "--workers", "1"])),
    );
    const partial = await sample(["--merge", "part0.csv"]);
    expect(partial).toMatchObject({ status: 2, stderr: "nadir: cannot merge: shard 1/2 is missing\n" });
    await sample(["--merge", "part0.csv", "part0.csv.journal", "part1.csv"]);
    expect(await read("samples.csv")).toBe(await read("whole.csv"));
  });
});
