import {
  copyFileSync,
  linkSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import { island } from "@nadir/examples";
import { afterAll, expect, it } from "vitest";
import { callNadir } from "../testing/call-nadir.ts";

const cwd = mkdtempSync(join(tmpdir(), "nadir-outputs-"));
afterAll(() => rmSync(cwd, { recursive: true }));
const path = (name) => join(cwd, name);
const nadir = (line) => callNadir(line.split(" "), { cwd });

for (const file of Object.values(island)) copyFileSync(file, path(basename(file)));
for (const name of ["notes.txt", "notes.json", "script.m", "index.html", "table1.csv"])
  writeFileSync(path(name), "mine\n");
await nadir("convert island.raw grid.json");
await nadir(
  "opf island.raw --out result.json --write-nl model.nl --write-case other.m --write-dispatch units.csv",
);
copyFileSync(path("model.nl"), path("model"));
linkSync(path("island.raw"), path("hard.raw"));
const links = {
  "costs.csv": "island.rop",
  "grid.onnx": "island.raw",
  "linked.row": "notes.txt",
  "model.sol": "island.raw",
  "new.csv.journal": "notes.txt",
};
for (const [name, target] of Object.entries(links)) symlinkSync(target, path(name));
mkdirSync(path("below"));
symlinkSync("..", path("below/up"));

const snapshot = () =>
  readdirSync(cwd).map((name) => name === "below" || [name, readFileSync(path(name), "latin1")]);
const before = snapshot();

it.each([
  ["simulate island.raw --traces island.rop", "a .rop file is an input"],
  ["simulate island.raw --traces below/up/island.inl", "a .inl file is an input"],
  ["simulate island.raw --traces costs.csv", "a .rop file is an input"],
  ["simulate island.raw --traces other.CON", "a .CON file is an input"],
  ["simulate island.raw --traces notes.txt", "is not a table of traces"],
  ["simulate island.raw --dispatch units.csv --traces below/../units.csv", "the input file"],
  ["scopf --out simulations.csv", "is not a file of results"],
  ["scopf --out island.onnx.names.json", "a .names.json file is an input"],
  ["scopf --report index.html", "is not a report"],
  ["scopf --out twice.csv --write-dispatch below/up/twice.csv", "names the same file"],
  [
    "scopf island.raw --surrogate LARGEST_UNIT=island.onnx --refine --save-surrogate ./island.onnx",
    "the input file",
  ],
  ["scopf --refine --save-surrogate grid.onnx", "is not an ONNX network"],
  ["scopf --write-dispatch simulations.csv", "is not a table of units"],
  ["opf island.raw --write-case hard.raw", "the input file"],
  ["opf island.raw --costs other.m --write-case other.m", "the input file"],
  ["opf island.raw --write-case result.json", "is not a grid"],
  ["opf island.raw --write-nl island.onnx", "is not an .nl file"],
  ["opf island.raw --write-nl linked.nl", "linked.row: cannot write"],
  ["pf island.raw --out grid.json", "is not a file of results"],
  ["pf island.raw --out notes.json", "is not a file of results"],
  ["convert island.raw script.m", "is not a grid"],
  ["solve model --write-nl model.nl", "model.row: cannot write: this is the input file"],
  ["model -AMPL", "is not a solution"],
  ["network minimize island.onnx --write-nl island.bounds.json", "a .bounds.json file is an input"],
  ["network train simulations.csv --outputs fmin_ --out island.raw", "is not an ONNX network"],
  ["sample --out simulations.csv", "it is left alone"],
  ["sample --out other.dyr", "a .dyr file is an input"],
  ["sample --out new.csv", "is not a journal"],
  ["study --sizes 7k --out .", "table1.csv: cannot write"],
])("refuses nadir %s, and changes nothing", async (line, cause) => {
  expect(await nadir(line)).toEqual({ status: 2, stdout: "", stderr: expect.stringContaining(cause) });
  expect(snapshot()).toEqual(before);
});

it.each([
  "opf island.raw --out below/a.json --write-case below/a.m --write-dispatch below/a.csv --write-nl below/a.nl",
  "scopf island.raw --duration 1 --out below/b.csv --write-case below/b.json --report below/b.html",
  "pf island.raw --out below/c.json",
  "convert island.raw below/c.raw",
  "simulate --duration 0.2 --traces below/traces",
  "network train simulations.csv --outputs fmin_ --hidden 2 --max-epochs 1 --out below/network",
])("lets nadir %s replace its own files", async (line) => {
  expect([(await nadir(line)).status, (await nadir(line)).status]).toEqual([0, 0]);
});
