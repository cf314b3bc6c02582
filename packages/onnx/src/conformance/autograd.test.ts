import { readdirSync, readFileSync } from "node:fs";
import { forward } from "@nadir/nn";
import { describe, expect, test } from "vitest";
import { readOnnx } from "../node.ts";
import { dataFolder, missingData, relativeError, seededRandom } from "../testing/models.ts";
import { derivatives, operatorFormulations, times } from "./testing/derivatives.ts";
import { minimizeOverBox } from "./testing/minimize-over-box.ts";

const folder = `${dataFolder}/onnx/pytorch`;
const files = dataFolder ? readdirSync(folder).filter((file) => file.endsWith(".onnx")) : [];

async function load(file) {
  const answers = JSON.parse(readFileSync(`${folder}/${file.replace(/onnx$/, "json")}`, "utf8"));
  return { network: await readOnnx(`${folder}/${file}`), ...answers };
}

test("there are PyTorch models to check", ({ skip }) => {
  skip(!dataFolder, missingData);
  expect(files).not.toEqual([]);
});

describe.each(files)("%s", (file) => {
  test.each(operatorFormulations)("matches autograd in %s", async (formulation) => {
    const { network, input, weights, ...expected } = await load(file);
    const actual = await derivatives(network, formulation, input, weights);
    for (const part of ["value", "jacobian", "hessian"]) {
      expect(relativeError(actual[part], expected[part].flat()), part).toBeLessThan(1e-8);
    }
  });

  test.each([0.1, 1])("has a local minimum in every formulation, within %d of the point", async (radius) => {
    const { network, input: center, weights } = await load(file);
    const objectiveAt = (point) => times(forward(network, point), weights)[0];
    const clamp = (value, index) => Math.min(Math.max(value, center[index] - radius), center[index] + radius);
    const random = seededRandom(1);
    for (const formulation of [...operatorFormulations, "full-space"]) {
      const minimum = await minimizeOverBox(network, formulation, { center, radius, weights });
      expect(minimum.status, formulation).toBe("optimal");
      expect(minimum.gap, formulation).toBeLessThan(1e-6);
      expect(minimum.stationarity, formulation).toBeLessThan(1e-4);
      for (let trial = 0; trial < 50; trial++) {
        const nearby = minimum.point.map((value, index) => clamp(value + 0.01 * random(), index));
        expect(objectiveAt(nearby), formulation).toBeGreaterThan(minimum.objective - 1e-6);
      }
    }
  });
});
