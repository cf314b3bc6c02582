import { expect, test } from "vitest";
import { WeightMatrix } from "./weight-matrix.ts";

const cases = ["float32", "float64"].flatMap((precision) =>
  [
    [1, 1],
    [3, 7],
    [128, 128],
    [131, 257],
    [1, 20_001],
  ].map((shape) => [precision, ...shape]),
);

test.each(cases)("%s products of a %i × %i matrix are summed in float64", (precision, rows, columns) => {
  const matrix = new WeightMatrix(rows, columns, precision);
  matrix.values.set(matrix.values.map((_, index) => Math.sin(index + 1)));
  for (const transposed of [false, true]) {
    const input = Float64Array.from({ length: transposed ? rows : columns }, (_, index) =>
      Math.cos(3 * index),
    );
    const output = new Float64Array(transposed ? columns : rows).fill(1);
    const weight = (to, from) => matrix.values[transposed ? from * columns + to : to * columns + from];
    const expected = output.map((start, to) =>
      input.reduce((sum, x, from) => sum + weight(to, from) * x, start),
    );
    matrix.addProduct(input, output, transposed);
    expect(Math.max(...output.map((value, index) => Math.abs(value - expected[index])))).toBeLessThan(1e-12);
  }
});
