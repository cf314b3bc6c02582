import { refuse } from "../../refusal.ts";
import { formatShape, sizeOf } from "../../shape.ts";
import type { Tensor } from "../../tensor-algebra.ts";
import { constantValues, type Operation } from "../definition.ts";
import { alongChannels } from "./normalization.ts";
import { slideKernel, spatialShape } from "./window.ts";

/** One sparse matrix, with a row for each filter at each place. */
export function lowerConvolution(operation: Operation): Tensor {
  const { algebra, attributes } = operation;
  const [input, weights, bias] = operation.inputs;
  const lengths = spatialShape(input.shape);
  const [batch, channels] = input.shape;
  const [filters, depth, ...kernel] = weights.shape;
  const groups = attributes.integer("group", 1);
  if (
    kernel.length !== lengths.length ||
    depth * groups !== channels ||
    filters < 1 ||
    filters % groups !== 0
  ) {
    refuse(
      `weights of shape ${formatShape(weights.shape)} with group = ${groups} do not fit an input of shape ${formatShape(input.shape)}`,
    );
  }
  if (attributes.integers("kernel_shape", kernel).join() !== kernel.join()) {
    refuse(`kernel_shape differs from the weights' ${formatShape(kernel)}`);
  }

  const { shape, taps } = slideKernel(lengths, kernel, operation, batch * filters * depth);
  const [places, kernelSize] = [sizeOf(shape), sizeOf(kernel)];
  const stored = constantValues(weights, "weights");
  const rowStarts = new Int32Array(batch * filters * places + 1);
  const columns = new Int32Array(batch * filters * depth * taps.columns.length);
  const values = new Float64Array(columns.length);
  let [row, entry] = [0, 0];
  for (let plane = 0; plane < batch * filters; plane++) {
    const filter = plane % filters;
    const firstChannel = Math.floor(plane / (filters / groups)) * depth;
    for (let place = 0; place < places; place++) {
      for (let channel = 0; channel < depth; channel++) {
        const inputStart = (firstChannel + channel) * taps.columnCount;
        const weightStart = (filter * depth + channel) * kernelSize;
        for (let tap = taps.rowStarts[place]; tap < taps.rowStarts[place + 1]; tap++) {
          columns[entry] = inputStart + taps.columns[tap];
          values[entry++] = stored[weightStart + taps.values[tap]];
        }
      }
      rowStarts[++row] = entry;
    }
  }
  const matrix = { columnCount: sizeOf(input.shape), rowStarts, columns, values };
  const product = algebra.linear(input, [batch, filters, ...shape], matrix);
  return bias ? algebra.add(product, alongChannels(bias, product.shape, "the bias")) : product;
}
