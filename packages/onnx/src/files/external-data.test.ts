import { spawnSync } from "node:child_process";
import {
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { InputError } from "@nadir/files";
import { forward } from "@nadir/nn";
import { afterAll, expect, test } from "vitest";
import { parseOnnx } from "../read/parse-onnx.ts";
import { node, onnxModel, seededRandom } from "../testing/models.ts";
import { randomPerceptron } from "../testing/random-perceptron.ts";
import { readOnnx } from "./read-onnx.ts";
import { writeOnnx } from "./write-onnx.ts";

const root = mkdtempSync(join(tmpdir(), "nadir-onnx-"));
afterAll(() => rmSync(root, { recursive: true }));

const random = seededRandom(3);
const network = randomPerceptron([3, 600, 600, 2], random);

test.for(["float32", "float64"])(
  "a network comes back unchanged from external %s data",
  async (precision) => {
    const folder = mkdtempSync(join(root, "round-"));
    const file = join(folder, "net.onnx");
    await writeOnnx(file, network, { precision });
    expect(readdirSync(folder)).toEqual(["net.onnx"]);
    await writeOnnx(file, network, { precision, externalData: true });
    expect(readdirSync(folder)).toEqual(["net.onnx", "net.onnx.data"]);
    const externalData = { "net.onnx.data": readFileSync(`${file}.data`) };
    for (const copy of [await readOnnx(file), parseOnnx(readFileSync(file), { externalData })]) {
      expect(forward(copy, [1, 2, 3])).toEqual(forward(network, [1, 2, 3]));
    }
  },
);

test("external data passes onnx.checker", async ({ skip }) => {
  const python = process.env.NADIR_PYTHON ?? "/usr/bin/python3";
  skip(spawnSync(python, ["-c", "import onnx"]).status !== 0, "Python's onnx is not installed");
  const file = join(root, "checked.onnx");
  await writeOnnx(file, network, { externalData: true });
  const script = "import onnx, sys; onnx.checker.check_model(sys.argv[1], full_check=True)";
  expect(spawnSync(python, ["-c", script, file], { encoding: "utf8" })).toMatchObject({ status: 0 });
});

const folder = join(root, "model");
mkdirSync(join(folder, "inner"), { recursive: true });
const numbers = Float32Array.of(1, 2, 3, 4, 5, Number.NaN);
writeFileSync(join(root, "outside.bin"), numbers);
writeFileSync(join(folder, "inner/w.bin"), numbers);
symlinkSync(join(root, "outside.bin"), join(folder, "link.bin"));
symlinkSync(root, join(folder, "up"));

function readWith(entries, shape = [2, 2]) {
  const external = new Map(Object.entries({ location: "inner/w.bin", ...entries }));
  const initializers = [{ name: "w", dataType: 1, shape, external }];
  const file = join(folder, "net.onnx");
  writeFileSync(file, onnxModel({ nodes: [node("MatMul", ["x", "w"], "y")], initializers }));
  return readOnnx(file);
}

test("the offset and the length may be left out", async () => {
  expect([...forward(await readWith({}), [1, 0])]).toEqual([1, 2]);
  expect([...forward(await readWith({ offset: "4" }), [0, 1])]).toEqual([4, 5]);
});

test.for([
  ["outside the model's folder", { location: "../outside.bin" }],
  ["outside the model's folder", { location: "link.bin" }],
  ["outside the model's folder", { location: "up/outside.bin" }],
  ["not a path from the model's folder", { location: join(root, "outside.bin") }],
  ["no such file", { location: "absent.bin" }],
  ["not a plain file", { location: "inner" }],
  ["names none", { location: "" }],
  ["which has only 24", { offset: "12" }],
  ["which has only 24", {}, [2, 1e9]],
  ["is not a number of bytes", { offset: "-4" }],
  ["needs 4 numbers, but the file holds 3", { length: "12" }],
  ["element 3 is NaN", { offset: "8" }],
])("refuses external data: %s", async ([reason, entries, shape]) => {
  const error = await readWith(entries, shape).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(InputError);
  expect(error).toMatchObject({ place: 'tensor "w"', reason: expect.stringContaining(reason) });
});
