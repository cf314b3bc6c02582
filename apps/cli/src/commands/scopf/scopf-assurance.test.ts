import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, describe, expect, it } from "vitest";
import { callNadir } from "../../testing/call-nadir.ts";
import { fourBusCase } from "../../testing/four-bus-case.ts";

const folder = mkdtempSync(join(tmpdir(), "nadir-cli-"));
afterAll(() => rmSync(folder, { recursive: true }));

const VERIFY = ["--verify", "--workers", "1", "--duration", "5"];
const WEST = "CONTINGENCY WEST\nREMOVE UNIT 1 FROM BUS 3\nEND\n";
const opening = (from, to) => `CONTINGENCY LINE\nOPEN BRANCH FROM BUS ${from} TO BUS ${to} CIRCUIT 1\nEND\n`;

function edit(file, change) {
  writeFileSync(file, change(readFileSync(file, "utf8")));
  return file;
}

describe("what nadir scopf vouches for", () => {
  it("simulates an outage that cuts off a negative load, beside the losses of units", async () => {
    const file = edit(fourBusCase(folder, { sideFiles: { con: `${WEST}${opening(4, 5)}END\n` } }), (text) =>
      text
        .replace("4, 'Town'", "5, 'Wind', 138, 1, 1, 1, 1, 1.0, 0, 1.1, 0.9, 1.1, 0.9\n$&")
        .replace("4, '1', 1, 1, 1, 200, 40", "4, '1', 1, 1, 1, 300, 40\n5, '1', 1, 1, 1, -100, 0")
        .replace("1, 2, '1'", "4, 5, '1', 0.005, 0.06, 0.02, 300, 300, 300\n$&"),
    );
    const options = [...VERIFY, "--best-effort", "--min-frequency", "59.2", "--json"];
    const { status, stdout } = await callNadir(["scopf", file, ...options]);
    const { simulated } = JSON.parse(stdout);
    expect(simulated.runs[0].lowestFrequency).toBeGreaterThan(59.2);
    expect([status, simulated.holds, simulated.contingency]).toEqual([1, false, "LINE"]);
  });

  it("says how many outages are simulated, and that a written dispatch fails", async () => {
    const file = fourBusCase(folder, { sideFiles: { con: `${WEST}${opening(1, 2)}END\n` } });
    const options = [...VERIFY, "--min-frequency", "59.9", "--write-case", join(folder, "fails.raw")];
    const { stdout, stderr } = await callNadir(["scopf", file, ...options]);
    expect(stdout).toMatch(
      /2 outages covered, 0 skipped; the frequency is simulated after 1 of those covered\n$/,
    );
    expect(stderr).toContain("fails.raw fails in simulation");
  });

  it("names the shed load in the verdict, and warns that a table of units lacks it", async () => {
    const file = fourBusCase(folder, { limits: "60, 0" });
    const options = [...VERIFY, "--best-effort", "--trip-unit", "3:1", "--min-frequency", "58"];
    const table = ["--write-dispatch", join(folder, "shed.csv")];
    const { stdout, stderr } = await callNadir(["scopf", file, ...options, ...table]);
    // Three units give 180 MW of the 200, less the losses.
    expect(stdout).toMatch(/The dispatch holds: .*, with 20\.\d+ MW of load shed before any outage/);
    expect(stderr).toMatch(/shed\.csv leaves out the 20\.\d+ MW/);
  });

  it("prints and reports the best dispatch so far, with what it breaks", async () => {
    const options = ["scopf", fourBusCase(folder, { ratings: "90, 90, 90" }), "--contingencies", "n-1"];
    const call = (...more) => callNadir([...options, "--best-effort", ...more]);
    const { rounds } = JSON.parse((await call("--json")).stdout);
    const page = join(folder, "cut.html");
    const { status, stdout } = await call("--max-iter", `${rounds[0].iterations + 1}`, "--report", page);
    expect(status).toBe(1);
    expect(stdout).toMatch(/What breaks.*best dispatch so far.*Not secure.*8 outages covered/s);
    const html = readFileSync(page, "utf8");
    expect(html).toContain("Outages, worst first");
    expect(html).not.toContain("last iterate");
  });

  it("gives no outage a prediction that names none of several", async () => {
    const options = ["scopf", "--formulation", "reduced-space", "--contingencies", "units", "--best-effort"];
    const { stdout } = await callNadir([...options, ...VERIFY]);
    expect(stdout).toMatch(/loss of unit \S+ at bus \d+ +none +[\d.]+ Hz/);
  });

  it("warns of a floor that nothing enforces", async () => {
    const { stderr } = await callNadir(["scopf", fourBusCase(folder), "--min-frequency", "59.9"]);
    expect(stderr).toContain("--min-frequency does not constrain");
  });

  it("says how far a floor is out of reach, and hints only at one that is not", async () => {
    const options = ["scopf", "--formulation", "reduced-space", "--min-frequency"];
    const { status, stdout } = await callNadir([...options, "59.9"]);
    expect(status).toBe(1);
    expect(stdout).toMatch(/59\.9 Hz floor is out of reach.*0\.0\d+ Hz short of the 59\.9 Hz floor/s);
    expect(stdout).not.toMatch(/definition|slack|best-effort|does not bind/);
    const [, reachable] = /Hint +--min-frequency (\S+)/.exec(stdout);
    expect((await callNadir([...options, reachable])).status).toBe(0);
  });

  it("says how far short of the floor refining ends", async () => {
    const options = ["--refine", ...VERIFY.slice(1), "--trip-unit", "3:1", "--min-frequency", "59.99"];
    const { status, stdout } = await callNadir([
      "scopf",
      fourBusCase(folder, { limits: "150, 30" }),
      ...options,
    ]);
    const [, predicted, short] = /([\d.]+) Hz predicted at bus \d+, ([\d.]+) Hz short/.exec(stdout);
    expect(Number(predicted) + Number(short)).toBeCloseTo(59.99, 3);
    expect([status, stdout.includes("does not bind")]).toEqual([1, false]);
  });

  it("says why nothing is left to simulate", async () => {
    const con = "CONTINGENCY ALL\nDISCONNECT BUS 4\nEND\nEND\n";
    const { status, stderr } = await callNadir([
      "scopf",
      fourBusCase(folder, { sideFiles: { con } }),
      ...VERIFY,
    ]);
    expect([status, stderr]).toEqual([2, expect.stringMatching(/every outage is skipped \(ALL: .*cut off/)]);
  });
});
