import { copyFile, mkdtemp, readFile, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { island } from "@nadir/examples";
import { parseTable } from "@nadir/files/table";
import { afterAll, describe, expect, it } from "vitest";
import { callNadir } from "../../testing/call-nadir.ts";

const folder = await mkdtemp(join(tmpdir(), "simulate-"));
afterAll(() => rm(folder, { recursive: true }));
await copyFile(island.raw, join(folder, "bare.raw"));
const simulate = (...words) => callNadir(["simulate", "--duration", "2", ...words], { cwd: folder });

describe("nadir simulate", () => {
  it("gives each bus's lowest frequency, and traces that agree", async () => {
    const { status, stdout } = await simulate("--json", "--traces", "traces.csv");
    const { buses, runs } = JSON.parse(stdout);
    expect(status).toBe(0);
    expect(runs[0].minFrequency).toHaveLength(buses.length);
    expect(Math.min(...runs[0].minFrequency)).toBe(runs[0].lowestFrequency);
    expect(runs[0].lowestFrequency).toBeLessThan(59.9);
    const { columns, rows } = parseTable(await readFile(join(folder, "traces.csv")));
    const column = columns.indexOf(`f_${runs[0].lowestBus}`);
    expect(Math.min(...rows.map((row) => row[column]))).toBeCloseTo(runs[0].lowestFrequency, 3);
  });

  it("runs each row, and compares with the file's frequencies", async () => {
    await writeFile(join(folder, "rows.csv"), "pg_1_2,fmin_1\n40,59.7\n41,60.4\n");
    const { stdout, stderr } = await simulate("--dispatch", "rows.csv", "--no-event");
    expect(stdout).toContain("0.3536 Hz RMS; mean -0.0500, largest 0.4000");
    expect(stderr).toContain("rows.csv: what has no column keeps the case's value");
    expect(stderr).toContain("run 1 and 1 more: the dispatch has no Mvar");
  });

  it("reads a remarks column, names in capitals and thousands separators", async () => {
    await writeFile(join(folder, "plain.csv"), "pg_1_2,fmin_1\n40.5,1059.7\n41,60\n");
    await writeFile(join(folder, "typed.csv"), 'PG_1_2,Remarks,FMIN_1\n40.5,a slip,"1,059.7"\n41,,60\n');
    const [plain, typed] = await Promise.all(
      ["plain.csv", "typed.csv"].map((file) => simulate("--dispatch", file, "--no-event", "--workers", "1")),
    );
    const errors = ({ stdout }) => /[\d.]+ Hz RMS.*/.exec(stdout)[0];
    expect(errors(typed)).toBe(errors(plain));
  });

  it("gives no frequency for a failed run, and exits 1", async () => {
    const { status, stdout } = await simulate("--json", "--fault", "1@0.1-1.9");
    expect(status).toBe(1);
    expect(JSON.parse(stdout).runs).toEqual([
      {
        status: expect.not.stringMatching("completed"),
        message: expect.any(String),
        time: expect.any(Number),
      },
    ]);
  });

  it.each([
    [["bare.raw"], "bare.raw: a simulation needs dynamic models"],
    [["bare.raw", "--dyr", island.dyr], "give --trip-unit"],
    [["--contingency", "none"], 'no contingency "none"'],
    [["--trip-branch", "1-999:a@1"], "branch 1-999 circuit A is not in the grid"],
    [["--fault", "1@2-1"], "Write it as"],
  ])("refuses %j", async (words, message) => {
    expect(await simulate(...words)).toEqual({
      status: 2,
      stdout: "",
      stderr: expect.stringContaining(message),
    });
  });
});
