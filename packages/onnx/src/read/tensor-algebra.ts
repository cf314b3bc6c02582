import {
  addSparseProduct,
  diagonalMatrix,
  type ElementwiseName,
  elementwiseFunctions,
  type NetworkBuilder,
  type SparseMatrix,
  uniformRows,
} from "@nadir/nn/graph";
import { Constant } from "./constant.ts";
import { refuse } from "./refusal.ts";
import {
  broadcastShapes,
  broadcastStrides,
  formatShape,
  type Shape,
  sizeOf,
  stridedIndices,
} from "./shape.ts";

/** Row-major elements: a constant, or the position of the network node that computes them. */
export interface Tensor {
  readonly shape: Shape;
  readonly data: Constant | number;
}

/** A few bytes of file can describe a huge broadcast, so the elements of all tensors together are limited. */
export const elementLimit = 2 ** 26;

export function constantTensor(shape: Shape, values: ArrayLike<number>): Tensor {
  return { shape, data: new Constant(Float64Array.from(values)) };
}

/** Tensor operations, lowered to the network's primitives. Those on constants alone are done at once. */
export class TensorAlgebra {
  readonly #builder: NetworkBuilder;
  #elements = 0;

  constructor(builder: NetworkBuilder) {
    this.#builder = builder;
  }

  /** The node that computes `tensor`. A constant becomes a node that ignores the inputs. */
  node({ shape, data }: Tensor, inputCount: number): number {
    if (typeof data === "number") return data;
    const rowStarts = new Int32Array(this.#reserve(shape) + 1);
    const matrix = {
      columnCount: inputCount,
      rowStarts,
      columns: new Int32Array(),
      values: new Float64Array(),
    };
    return this.#builder.sparse(this.#builder.input, matrix, data.values);
  }

  /** The elements at `offset + Σ index·stride`: slices, transposes and broadcasts. */
  view(tensor: Tensor, shape: Shape, strides: readonly number[], offset = 0): Tensor {
    const size = this.#reserve(shape);
    const indices = stridedIndices(shape, strides, offset);
    const unchanged = size === sizeOf(tensor.shape) && indices.every((source, index) => source === index);
    if (unchanged) return { shape, data: tensor.data };
    return this.#linear(tensor, shape, uniformRows(sizeOf(tensor.shape), 1, indices));
  }

  sumLastAxis(tensor: Tensor): Tensor {
    const size = this.#reserve(tensor.shape);
    const matrix = uniformRows(size, tensor.shape.at(-1) ?? 1, stridedIndices([size], [1], 0));
    return this.#linear(tensor, tensor.shape.slice(0, -1), matrix);
  }

  /** All the elements, end to end. */
  concatenate(tensors: readonly Tensor[]): Tensor {
    const shape = [tensors.reduce((total, tensor) => total + sizeOf(tensor.shape), 0)];
    if (tensors.length === 1) return { shape, data: tensors[0].data };
    let offset = 0;
    const padded = tensors.map((tensor) => {
      const size = sizeOf(tensor.shape);
      const rowStarts = new Int32Array(this.#reserve(shape) + 1).map((_, row) =>
        Math.min(Math.max(row - offset, 0), size),
      );
      offset += size;
      return this.#linear(tensor, shape, { ...diagonalMatrix(new Float64Array(size).fill(1)), rowStarts });
    });
    return padded.reduce((left, right) => this.add(left, right));
  }

  add(left: Tensor, right: Tensor): Tensor {
    return this.#binary("sum", left, right);
  }

  multiply(left: Tensor, right: Tensor): Tensor {
    return this.#binary("product", left, right);
  }

  scale(tensor: Tensor, factor: number): Tensor {
    return factor === 1 ? tensor : this.multiply(tensor, constantTensor([], [factor]));
  }

  apply(name: ElementwiseName, { shape, data }: Tensor): Tensor {
    this.#reserve(shape);
    if (typeof data === "number") return { shape, data: this.#builder.elementwise(name, data) };
    return folded(shape, data.values.map(elementwiseFunctions[name].value));
  }

  /** Multiplies each consecutive slice of a node's values by a constant matrix, or by its transpose. */
  dense(node: number, weights: Constant, [rows, columns]: Shape, transposed: boolean, shape: Shape): Tensor {
    this.#reserve(shape);
    return { shape, data: this.#builder.dense(node, weights.matrix(rows, columns), { transposed }) };
  }

  #binary(kind: "sum" | "product", left: Tensor, right: Tensor): Tensor {
    const shape =
      broadcastShapes(left.shape, right.shape) ??
      refuse(`the shapes ${formatShape(left.shape)} and ${formatShape(right.shape)} do not broadcast`);
    const [first, second] = [left, right].map((side) =>
      this.view(side, shape, broadcastStrides(side.shape, shape)),
    );
    if (typeof second.data !== "number") return this.#withConstant(kind, first, second.data.values);
    if (typeof first.data !== "number") return this.#withConstant(kind, second, first.data.values);
    return { shape, data: this.#builder.binary(kind, first.data, second.data) };
  }

  #withConstant(kind: "sum" | "product", tensor: Tensor, values: Float64Array): Tensor {
    if (kind === "product") return this.#linear(tensor, tensor.shape, diagonalMatrix(values));
    return this.#linear(
      tensor,
      tensor.shape,
      diagonalMatrix(new Float64Array(values.length).fill(1)),
      values,
    );
  }

  #linear({ data }: Tensor, shape: Shape, matrix: SparseMatrix, bias?: Float64Array): Tensor {
    if (typeof data === "number") return { shape, data: this.#builder.sparse(data, matrix, bias) };
    const values = bias?.slice() ?? new Float64Array(sizeOf(shape));
    addSparseProduct(matrix, data.values, values);
    return folded(shape, values);
  }

  #reserve(shape: Shape): number {
    const size = sizeOf(shape);
    this.#elements += size;
    if (this.#elements > elementLimit) {
      refuse(
        `a tensor of shape ${formatShape(shape)} takes the graph past its limit of ${elementLimit} values`,
      );
    }
    return size;
  }
}

function folded(shape: Shape, values: Float64Array): Tensor {
  if (!values.every(Number.isFinite)) refuse("a constant is divided by zero or overflows");
  return { shape, data: new Constant(values) };
}
