import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { forward, multilayerPerceptron } from "@nadir/nn";
import fc from "fast-check";
import { afterAll, expect, test } from "vitest";
import { readOnnx, writeOnnx } from "../node.ts";
import { parseOnnx } from "../read/parse-onnx.ts";
import { relativeError, seededRandom } from "../testing/models.ts";
import { randomModel } from "../testing/random-model.ts";
import { runOnRuntime } from "../testing/run-on-runtime.ts";
import { serializeOnnx } from "./serialize-onnx.ts";

const folder = mkdtempSync(join(tmpdir(), "nadir-onnx-"));
afterAll(() => rmSync(folder, { recursive: true }));

function perceptron(type) {
  const random = seededRandom(1);
  const layer = (inputs, outputs, activation) => ({
    weights: type.from({ length: inputs * outputs }, random),
    bias: type.from({ length: outputs }, random),
    activation,
  });
  const layers = [layer(3, 200, "tanh"), layer(200, 100, "softplus"), layer(100, 4, "sigmoid"), layer(4, 2)];
  return multilayerPerceptron(layers, { metadata: { unit: "°C" } });
}

test.each([Float32Array, Float64Array])("a written network reads back exactly (%o)", async (type) => {
  const network = perceptron(type);
  const file = join(folder, `${type.name}.onnx`);
  await writeOnnx(file, network);
  const copy = await readOnnx(file);
  expect(copy).toMatchObject({ metadata: { unit: "°C" }, parameterCount: network.parameterCount });
  expect(copy.nodes[1].matrix.values).toBeInstanceOf(type);
  expect(forward(copy, [0.1, -0.2, 0.3])).toEqual(forward(network, [0.1, -0.2, 0.3]));
});

test("ONNX Runtime computes the same from a written graph, for each sample of a batch", async () => {
  const property = fc.asyncProperty(fc.noBias(fc.nat()), async (seed) => {
    const { bytes, point } = randomModel(seed);
    const network = parseOnnx(bytes);
    const other = point.toReversed();
    const written = serializeOnnx(network, { precision: "float32" });
    const outputs = await runOnRuntime(written, { input: [2, point.length] }, [...point, ...other]);
    expect(relativeError(outputs, [...forward(network, point), ...forward(network, other)])).toBeLessThan(
      1e-5,
    );
  });
  await fc.assert(property, { seed: 3, numRuns: 60 });
});

test("written files pass onnx.checker", async ({ skip }) => {
  const python = ["python3", "/usr/bin/python3"].find(
    (path) => spawnSync(path, ["-c", "import onnx"]).status === 0,
  );
  skip(!python, "needs Python with the onnx package");
  const networks = [perceptron(Float32Array), perceptron(Float64Array)];
  for (let seed = 0; seed < 10; seed++) networks.push(parseOnnx(randomModel(seed).bytes));
  const files = networks.map((_, index) => join(folder, `checked-${index}.onnx`));
  await Promise.all(networks.map((network, index) => writeOnnx(files[index], network)));
  const script =
    "import onnx, sys\nfor file in sys.argv[1:]: onnx.checker.check_model(onnx.load(file), full_check=True)";
  const { status, stderr } = spawnSync(python, ["-c", script, ...files], { encoding: "utf8" });
  expect(status, stderr).toBe(0);
});

test("a missing file is named", async () => {
  await expect(readOnnx(join(folder, "absent.onnx"))).rejects.toThrow("absent.onnx");
});
