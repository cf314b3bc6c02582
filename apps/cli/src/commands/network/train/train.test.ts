import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { mkdtemp, readFile, rm, symlink, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { formatTable } from "@nadir/files/table";
import { forward } from "@nadir/nn";
import { readOnnx } from "@nadir/onnx/node";
import { afterAll, expect, it } from "vitest";
import { callNadir } from "../../../testing/call-nadir.ts";
import { runNadir } from "../../../testing/run-nadir.ts";

const PYTHON = "/usr/bin/python3";
const folder = await mkdtemp(join(tmpdir(), "nadir-network-"));
afterAll(() => rm(folder, { recursive: true }));

const frequency = (load: number, reserve: number) => 60 - Math.sin(load / 1000) + reserve ** 2;
const rows = Array.from({ length: 200 }, (_, index) => {
  const [load, reserve] = [500 + 5 * index, (index * 0.618) % 1];
  return [load, frequency(load, reserve), reserve];
});
const csv = formatTable({ columns: ["load", "f_low", "réserve"], rows });
await writeFile(join(folder, "runs.csv"), csv);
await writeFile(join(folder, "short.csv"), "x,f_low\n1,2\n");
await writeFile(join(folder, "huge.csv"), `${csv}1,2,1e200\n`);
await symlink("runs.csv", join(folder, "link.csv"));

const training = (words: string) =>
  `network train --outputs f_ --hidden 16 --out other.onnx ${words}`.split(" ");
const runTrain = (words: string) => callNadir(training(words), { cwd: folder });
const trained = await runTrain("runs.csv --out net.onnx --json");

it("writes a network in the table's own units, with its column names", async () => {
  expect([trained.status, trained.stderr]).toEqual([0, ""]);
  expect(JSON.parse(trained.stdout).heldOutRmse).toBeLessThan(0.03);
  const network = await readOnnx(join(folder, "net.onnx"));
  expect(forward(network, [1002, 0.5])[0]).toBeCloseTo(frequency(1002, 0.5), 1);
  expect(network.metadata).toMatchObject({
    "nadir.input_names": '["load","réserve"]',
    "nadir.output_names": '["f_low"]',
  });
});

it("gives the same file for the same seed only", async () => {
  await Promise.all([runTrain("runs.csv --out same.onnx"), runTrain("runs.csv --out seed.onnx --seed 2")]);
  const [first, same, other] = await Promise.all(
    ["net", "same", "seed"].map((name) => readFile(join(folder, `${name}.onnx`))),
  );
  expect([first.equals(same), first.equals(other)]).toEqual([true, false]);
});

it("reads a remarks column, targets in capitals and thousands separators", async () => {
  const typed = rows.map(([load, ...rest], index) => [
    `"${load.toLocaleString("en-US")}"`,
    ...rest,
    index % 9 ? "" : "checked",
  ]);
  await writeFile(join(folder, "typed.csv"), ["load,F_LOW,réserve,Remarks", ...typed].join("\n"));
  const { stdout, stderr } = await runTrain("typed.csv --out typed.onnx --json");
  const { heldOutRmse, inputNames } = JSON.parse(trained.stdout);
  expect(JSON.parse(stdout)).toMatchObject({ heldOutRmse, inputNames, outputNames: ["F_LOW"] });
  expect(stderr).toBe("");
});

it("tells columns apart by letter case where the prefix does, with a warning", async () => {
  await writeFile(join(folder, "cases.csv"), csv.replace("load", "F_load"));
  const { stdout, stderr } = await runTrain("cases.csv --out cases.onnx --max-epochs 1 --json");
  expect(JSON.parse(stdout).outputNames).toEqual(["f_low"]);
  expect(stderr).toContain('"F_load" is taken as an input');
});

it("passes onnx.checker", ({ skip }) => {
  skip(spawnSync(PYTHON, ["-c", "import onnx"]).status !== 0, `${PYTHON} with onnx is absent`);
  const script = "import onnx; onnx.checker.check_model('net.onnx', full_check=True)";
  expect(spawnSync(PYTHON, ["-c", script], { cwd: folder }).status).toBe(0);
});

it.each([
  ["runs.csv --out link.csv", "this is the input file"],
  ["runs.csv --out absent/net.onnx", "its folder does not exist"],
  ["runs.csv --outputs y", "the columns are load, f_low, réserve"],
  ["runs.csv --outputs=", "leaves no inputs"],
  ["runs.csv --hidden 10,,0", "as in 100,100"],
  ["runs.csv --hidden 20000,20000", "at most 100,000,000"],
  ["short.csv", "at least 5 rows"],
  ["huge.csv", 'data row 201, column "réserve"'],
])("refuses %s", async (words, cause) => {
  const { status, stderr } = await runTrain(words);
  expect(stderr).toContain(cause);
  expect([status, stderr.split("\n").length]).toEqual([2, 2]);
  expect(await readFile(join(folder, "runs.csv"), "utf8")).toBe(csv);
});

it("writes nothing when interrupted", async () => {
  const { status } = await runNadir(
    training("runs.csv --hidden 2000,2000"),
    (child) => setTimeout(() => child.kill("SIGINT"), 700),
    { cwd: folder },
  );
  expect([status, existsSync(join(folder, "other.onnx"))]).toEqual([null, false]);
});
