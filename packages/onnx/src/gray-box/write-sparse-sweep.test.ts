import { createReducedSpace } from "@nadir/nn";
import { NetworkBuilder } from "@nadir/nn/internal";
import fc from "fast-check";
import { expect, test } from "vitest";
import { expand } from "../contract/testing/contract-calls.ts";
import { convolution } from "../contract/testing/contract-networks.ts";
import { relativeError, seededRandom } from "../testing/models.ts";
import { createGrayBox } from "./gray-box.ts";
import { sparseBlocks } from "./sparse-blocks.ts";

/** Empty, short and very long rows, with repeated columns. */
function raggedMatrix(rows, columnCount, random) {
  const rowStarts = new Int32Array(rows + 1);
  const pick = (count) => Math.floor(Math.abs(random()) * count) % count;
  for (let row = 0; row < rows; row++) rowStarts[row + 1] = rowStarts[row] + (row % 37 === 5 ? 200 : pick(9));
  const length = rowStarts[rows];
  const columns = Int32Array.from({ length }, () => pick(columnCount));
  return { columnCount, rowStarts, columns, values: Float64Array.from({ length }, () => random() / 4) };
}

test("ragged sparse layers give the reduced space's derivatives, with some inputs fixed", async () => {
  const property = fc.asyncProperty(
    fc.noBias(fc.nat()),
    fc.integer({ min: 40, max: 150 }),
    async (seed, size) => {
      const random = seededRandom(seed);
      const builder = new NetworkBuilder(30);
      const hidden = builder.elementwise("tanh", builder.sparse(0, raggedMatrix(70, 30, random)));
      const network = builder.build(
        builder.elementwise("tanh", builder.sparse(hidden, raggedMatrix(size, 70, random))),
      );
      const fixedInputs = Array.from({ length: 30 }, (_, index) => (index % 7 === 0 ? random() : undefined));
      const grayBox = await createGrayBox(network, { fixedInputs });
      const actual = await expand(grayBox);
      await grayBox.release();
      const expected = await expand(createReducedSpace(network, { fixedInputs }));
      expect(relativeError(actual.jacobian, expected.jacobian)).toBeLessThan(1e-13);
      expect(relativeError(actual.hessian, expected.hessian)).toBeLessThan(1e-13);
    },
  );
  await fc.assert(property, { seed: 6, numRuns: 12 });
});

test("a convolution's channels share their operands", () => {
  const matrix = convolution(16, 8, 16, 3);
  const { height, blocks } = sparseBlocks(matrix);
  const operands = blocks.reduce((total, { columns }) => total + columns.length, 0);
  expect(operands).toBeLessThanOrEqual(matrix.values.length / 16);
  expect(operands * height).toBeLessThanOrEqual(3 * matrix.values.length);
});
