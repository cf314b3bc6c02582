import type { ElementwiseName } from "@nadir/nn/graph";
import { dataTypes, type NodeMessage, type TensorMessage } from "../format/messages.ts";
import { readConstant } from "./constant.ts";
import type { OpenExternal } from "./external-data.ts";
import { matrixProduct } from "./matrix-product.ts";
import { refuse } from "./refusal.ts";
import { broadcastShapes, formatShape } from "./shape.ts";
import type { Tensor, TensorAlgebra } from "./tensor-algebra.ts";

type Attributes = NodeMessage["attributes"];

export interface OperatorDefinition {
  /** The fewest and the most inputs. */
  readonly arity: readonly [number, number];
  lower(
    algebra: TensorAlgebra,
    inputs: readonly Tensor[],
    attributes: Attributes,
    openExternal: OpenExternal,
  ): Tensor;
}

const elementwise = (name: ElementwiseName): OperatorDefinition => ({
  arity: [1, 1],
  lower: (algebra, [input]) => algebra.apply(name, input),
});

const binary = (
  lower: (algebra: TensorAlgebra, left: Tensor, right: Tensor) => Tensor,
): OperatorDefinition => ({
  arity: [2, 2],
  lower: (algebra, [left, right]) => lower(algebra, left, right),
});

/** Each supported ONNX operator, in terms of the network's primitives. */
export const operators: ReadonlyMap<string, OperatorDefinition> = new Map<string, OperatorDefinition>([
  ["Gemm", { arity: [2, 3], lower: lowerGemm }],
  ["MatMul", binary(matrixProduct)],
  ["Add", binary((algebra, left, right) => algebra.add(left, right))],
  ["Sub", binary((algebra, left, right) => algebra.add(left, algebra.scale(right, -1)))],
  ["Mul", binary((algebra, left, right) => algebra.multiply(left, right))],
  ["Div", binary((algebra, left, right) => algebra.multiply(left, algebra.apply("reciprocal", right)))],
  ["Tanh", elementwise("tanh")],
  ["Sigmoid", elementwise("sigmoid")],
  ["Softplus", elementwise("softplus")],
  ["Identity", { arity: [1, 1], lower: (_, [input]) => input }],
  [
    "Constant",
    { arity: [0, 0], lower: (_, __, attributes, open) => storedTensor(constantValue(attributes), open) },
  ],
]);

export function storedTensor(message: TensorMessage, openExternal: OpenExternal): Tensor {
  return { shape: message.shape, data: readConstant(message, openExternal) };
}

/** alpha·A·B + beta·C, with A and B optionally transposed. */
function lowerGemm(algebra: TensorAlgebra, [a, b, c]: readonly Tensor[], attributes: Attributes): Tensor {
  if (a.shape.length !== 2 || b.shape.length !== 2) {
    refuse(
      `Gemm multiplies two matrices, not the shapes ${formatShape(a.shape)} and ${formatShape(b.shape)}`,
    );
  }
  const [rows, columns] = a.shape;
  const left =
    numberAttribute(attributes, "transA", 0) === 0 ? a : algebra.view(a, [columns, rows], [1, columns]);
  const product = matrixProduct(algebra, left, b, numberAttribute(attributes, "transB", 0) !== 0);
  const scaled = algebra.scale(product, numberAttribute(attributes, "alpha", 1));
  if (!c) return scaled;
  if (broadcastShapes(c.shape, product.shape)?.join() !== product.shape.join()) {
    refuse(
      `a bias of shape ${formatShape(c.shape)} does not fit a product of shape ${formatShape(product.shape)}`,
    );
  }
  return algebra.add(scaled, algebra.scale(c, numberAttribute(attributes, "beta", 1)));
}

function constantValue(attributes: Attributes): TensorMessage {
  const tensor = attributes.get("value");
  if (typeof tensor === "object" && !Array.isArray(tensor)) return tensor;
  const floats = { name: "", dataType: dataTypes.float32 };
  const scalar = attributes.get("value_float");
  if (typeof scalar === "number") return { ...floats, shape: [], numbers: [scalar] };
  const list = attributes.get("value_floats");
  if (Array.isArray(list)) return { ...floats, shape: [list.length], numbers: list };
  return refuse("a Constant needs one of the attributes value, value_float and value_floats");
}

function numberAttribute(attributes: Attributes, name: string, fallback: number): number {
  const value = attributes.get(name) ?? fallback;
  if (typeof value !== "number" || !Number.isFinite(value))
    refuse(`the attribute ${name} is not a finite number`);
  return value;
}
