import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { island } from "@nadir/examples";
import { afterAll, describe, expect, it, vi } from "vitest";
import { callNadir } from "../testing/call-nadir.ts";

const ERASE = "\r\u001b[K";
const folder = mkdtempSync(join(tmpdir(), "nadir-progress-"));
afterAll(() => rmSync(folder, { recursive: true }));
const model = join(folder, "model.nl");
await callNadir(["opf", island.raw, "--write-nl", model]);

/** Each look at the clock moves it on by `tick` milliseconds. */
async function watch(words, { isTTY, tick }) {
  let now = 0;
  const clock = vi.spyOn(performance, "now").mockImplementation(() => (now += tick));
  const was = process.stderr.isTTY;
  process.stderr.isTTY = isTTY;
  try {
    return await callNadir([...words, "--json"], { env: { TERM: "xterm" } });
  } finally {
    process.stderr.isTTY = was;
    clock.mockRestore();
  }
}

describe.each([
  [
    "scopf",
    [island.raw, "--response", "saturating"],
    /round 1, iteration \d+.*1 of 1 outage checked, \d violated/s,
  ],
  ["opf", [island.raw], /\d+ s: iteration \d+, objective/],
  ["solve", [model], /iteration \d+/],
  ["network", ["minimize", island.onnx, "--formulation", "reduced-space"], /iteration \d+/],
])("nadir %s", (name, words, line) => {
  it("shows a long solve on a terminal, and erases the line", async () => {
    const { stdout, stderr } = await watch([name, ...words], { isTTY: true, tick: 100 });
    expect(stderr).toMatch(line);
    expect(stderr.split(ERASE).at(-1)).toMatch(/^(warning: .*\n)*$/);
    expect(JSON.parse(stdout).status).toBe("optimal");
  });

  it.each([
    { isTTY: true, tick: 0.001 },
    { isTTY: false, tick: 100 },
  ])("shows nothing of a short solve, or in a pipe: %j", async (setting) => {
    expect((await watch([name, ...words], setting)).stderr).toMatch(/^(warning: .*\n)*$/);
  });
});
