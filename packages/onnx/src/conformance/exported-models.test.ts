import { readdirSync } from "node:fs";
import { InputError } from "@nadir/files";
import { forward } from "@nadir/nn";
import { describe, expect, test } from "vitest";
import { readOnnx } from "../node.ts";
import { dataFolder, missingData, relativeError, seededRandom } from "../testing/models.ts";
import { derivatives, differences, operatorFormulations, times } from "./testing/derivatives.ts";
import { sampleRuntime } from "./testing/sample-runtime.ts";

const folder = `${dataFolder}/onnx`;
const treeEnsemble = "omlt/gbt_model.onnx";
/** Its kernels have three axes for two-dimensional images, which the specification does not allow. */
const invalidPooling = "omlt/maxpool_2d.onnx";
const files = (dataFolder ? readdirSync(folder, { recursive: true, encoding: "utf8" }) : []).filter(
  (file) => file.endsWith(".onnx") && file !== treeEnsemble && file !== invalidPooling,
);

const vector = (length, random) => Array.from({ length }, () => Math.fround(random()));

test("a tree ensemble is refused by name", async ({ skip }) => {
  skip(!dataFolder, missingData);
  const error = await readOnnx(`${folder}/${treeEnsemble}`).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(InputError);
  expect(error.message).toMatch(/gbt_model\.onnx.*node.*TreeEnsembleRegressor/);
});

test("a kernel with too many axes is refused, as it is by ONNX Runtime", async ({ skip }) => {
  skip(!dataFolder, missingData);
  await expect(readOnnx(`${folder}/${invalidPooling}`)).rejects.toThrow(
    /node1.*kernel_shape must be 2 integers/,
  );
  await expect(sampleRuntime(`${folder}/${invalidPooling}`, seededRandom(1))).rejects.toThrow(
    "kernel_shape has incorrect size",
  );
});

describe.each(files)("%s", (file) => {
  test("matches ONNX Runtime's outputs", { timeout: 30_000 }, async () => {
    const network = await readOnnx(`${folder}/${file}`);
    const random = seededRandom(1);
    for (const scale of [1, 1, 16]) {
      const { point, expected } = await sampleRuntime(`${folder}/${file}`, () => scale * random());
      expect(relativeError(forward(network, point), expected)).toBeLessThan(1e-5);
    }
  });

  test.each(operatorFormulations)(
    "passes finite differences in %s",
    { timeout: 30_000 },
    async (formulation) => {
      const network = await readOnnx(`${folder}/${file}`);
      const random = seededRandom(2);
      const point = vector(network.inputCount, random);
      const weights = vector(network.outputCount, random);
      const { jacobian, hessian, precision } = await derivatives(network, formulation, point, weights);
      const tolerance = precision === "float64" ? 1e-6 : 1e-5;
      for (let trial = 0; trial < 3; trial++) {
        const direction = vector(network.inputCount, random);
        const { slope, curvature } = differences(network, point, weights, direction);
        expect(relativeError(times(jacobian, direction), slope)).toBeLessThan(tolerance);
        expect(relativeError(times(hessian, direction), curvature)).toBeLessThan(tolerance);
      }
    },
  );
});
