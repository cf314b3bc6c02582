import { diagonalMatrix } from "@nadir/nn/internal";
import { refuse } from "../refusal.ts";
import { broadcastStrides, commonShape, formatShape, sizeOf, stridedIndices } from "../shape.ts";
import { constantTensor, type Tensor, type TensorAlgebra } from "../tensor-algebra.ts";
import { type Operation, type OperatorDefinition, type OperatorTable, unary } from "./definition.ts";
import { elu } from "./smooth.ts";

/** 1 takes the larger of two values, and −1 the smaller. */
type Direction = 1 | -1;

/** Exporters write "no limit" as an infinity, or as the largest float. */
const absentLimit = 1e20;

/** Beyond this, adding a limit back to a difference would lose digits of a value that it does not bind. */
const distantLimit = 1e3;

const scalar = (value: number): Tensor => constantTensor([], [value]);

const variadic = (direction: Direction): OperatorDefinition => ({
  category: "kinked",
  arity: [1, Infinity],
  lower: ({ algebra, inputs }) => inputs.reduce((left, right) => extreme(algebra, left, right, direction)),
});

/** Every kink becomes a ReLU, so that the formulations need to treat only that one. */
export const kinkedOperators: OperatorTable = {
  Relu: unary("kinked", (input, { algebra }) => algebra.apply("relu", input)),
  LeakyRelu: unary("kinked", (input, { algebra, attributes }) =>
    leaky(algebra, input, scalar(attributes.number("alpha", Math.fround(0.01)))),
  ),
  PRelu: { category: "kinked", arity: [2, 2], lower: lowerPRelu },
  Abs: unary("kinked", (input, { algebra }) => leaky(algebra, input, scalar(-1))),
  Clip: { category: "kinked", arity: [1, 3], lower: lowerClip },
  Max: variadic(1),
  Min: variadic(-1),
  Selu: unary("kinked", (input, { algebra, attributes }) =>
    algebra.scale(
      elu(algebra, input, attributes.number("alpha", 1.6732631921768188)),
      attributes.number("gamma", 1.0507010221481323),
    ),
  ),
  HardSigmoid: unary("kinked", (input, { algebra, attributes }) =>
    ramp(algebra, input, attributes.number("alpha", Math.fround(0.2)), attributes.number("beta", 0.5)),
  ),
  HardSwish: unary("kinked", (input, { algebra }) =>
    algebra.multiply(input, ramp(algebra, input, 1 / 6, 0.5)),
  ),
};

/** slope·x + (1 − slope)·relu(x) */
function leaky(algebra: TensorAlgebra, input: Tensor, slope: Tensor): Tensor {
  const kink = algebra.multiply(algebra.apply("relu", input), algebra.subtract(scalar(1), slope));
  return algebra.add(algebra.multiply(input, slope), kink);
}

function lowerPRelu({ algebra, inputs: [input, slope] }: Operation): Tensor {
  if (sizeOf(commonShape([input.shape, slope.shape])) !== sizeOf(input.shape)) {
    refuse(`slopes of shape ${formatShape(slope.shape)} do not fit the shape ${formatShape(input.shape)}`);
  }
  return leaky(algebra, input, slope);
}

function lowerClip({ algebra, inputs: [input, lower, upper], attributes }: Operation): Tensor {
  if ([lower, upper].some((limit) => limit && sizeOf(limit.shape) !== 1))
    refuse("its limits must be single numbers");
  const raised = extreme(algebra, input, lower ?? scalar(attributes.limit("min", -Infinity)), 1);
  const { data } = extreme(algebra, raised, upper ?? scalar(attributes.limit("max", Infinity)), -1);
  return { shape: input.shape, data };
}

/** slope·x + shift, held between 0 and 1. */
function ramp(algebra: TensorAlgebra, input: Tensor, slope: number, shift: number): Tensor {
  const line = algebra.add(algebra.scale(input, slope), scalar(shift));
  return extreme(algebra, algebra.apply("relu", line), scalar(1), -1);
}

/** max(a, b) = b + relu(a − b), and min(a, b) = b − relu(b − a). */
function extreme(algebra: TensorAlgebra, left: Tensor, right: Tensor, direction: Direction): Tensor {
  const shape = commonShape([left.shape, right.shape]);
  if (typeof left.data === "number" && typeof right.data === "number") {
    const lead = direction > 0 ? algebra.subtract(left, right) : algebra.subtract(right, left);
    return algebra.add(right, algebra.scale(algebra.apply("relu", lead), direction));
  }
  const limitsOf = (tensor: Tensor): Float64Array | undefined => {
    if (typeof tensor.data === "number") return undefined;
    algebra.reserve(shape);
    const { limits } = tensor.data;
    return Float64Array.from(
      stridedIndices(shape, broadcastStrides(tensor.shape, shape), 0),
      (index) => limits[index],
    );
  };
  const [first, second] = [limitsOf(left), limitsOf(right)];
  if (first && second) {
    const choose = direction > 0 ? Math.max : Math.min;
    return constantTensor(
      shape,
      first.map((value, index) => choose(value, second[index])),
    );
  }
  return bound(
    algebra,
    algebra.broadcast(first ? right : left, shape),
    (first ?? second) as Float64Array,
    direction,
  );
}

/** The extreme of each element and its constant limit. For a distant limit b, max(a, b) = a + relu(b − a). */
function bound(algebra: TensorAlgebra, input: Tensor, limits: Float64Array, direction: Direction): Tensor {
  const isAbsent = (limit: number): boolean => direction * limit <= -absentLimit;
  const isDistant = (limit: number): boolean => direction * limit < -distantLimit;
  if (limits.every(isAbsent)) return input;
  const affine = (tensor: Tensor, factors: Float64Array, shifts: Float64Array): Tensor =>
    factors.every((factor) => factor === 1) && shifts.every((shift) => shift === 0)
      ? tensor
      : algebra.linear(tensor, input.shape, diagonalMatrix(factors), shifts);

  // Where there is no limit, the unit is held off at −1.
  const signs = limits.map((limit) => (isAbsent(limit) ? 0 : direction * (isDistant(limit) ? -1 : 1)));
  const shifts = limits.map((limit, index) => (isAbsent(limit) ? -1 : -signs[index] * limit));
  const excess = algebra.apply("relu", affine(input, signs, shifts));
  const near = affine(
    excess,
    limits.map(() => direction),
    limits.map((limit) => (isDistant(limit) ? 0 : limit)),
  );
  if (!limits.some(isDistant)) return near;
  return algebra.add(
    near,
    affine(
      input,
      limits.map((limit) => Number(isDistant(limit))),
      limits.map(() => 0),
    ),
  );
}
