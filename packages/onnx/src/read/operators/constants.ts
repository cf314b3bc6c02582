import { dataTypes } from "../../format/messages.ts";
import { refuse } from "../refusal.ts";
import { sizeOf } from "../shape.ts";
import { constantTensor, type Tensor } from "../tensor-algebra.ts";
import {
  constantIntegers,
  constantValues,
  type Operation,
  type OperatorDefinition,
  type OperatorTable,
  unary,
} from "./definition.ts";
import { reduction } from "./linear.ts";

const typed = (tensor: Tensor, dataType: number): Tensor => ({ ...tensor, dataType });

const rounding = (round: (value: number) => number) =>
  unary("constant", (input, { algebra }) => algebra.fold([input], round));

const predicate = (count: number, holds: (left: number, right: number) => boolean): OperatorDefinition => ({
  category: "constant",
  arity: [count, count],
  lower: ({ algebra, inputs }) =>
    typed(
      algebra.fold(inputs, (left, right) => Number(holds(left, right))),
      dataTypes.bool,
    ),
});

/** The arithmetic with which exporters compute shapes, pads and indices. */
export const constantOperators: OperatorTable = {
  Constant: { category: "constant", arity: [0, 0], lower: lowerConstant },
  Shape: unary("constant", ({ shape }, { attributes }) => {
    const lengths = shape.slice(attributes.integer("start", 0), attributes.integer("end", shape.length));
    return typed(constantTensor([lengths.length], lengths), dataTypes.int64);
  }),
  Size: unary("constant", ({ shape }) => typed(constantTensor([], [sizeOf(shape)]), dataTypes.int64)),
  ConstantOfShape: unary("constant", (lengths, { algebra, attributes, readTensor }) => {
    const {
      shape,
      data,
      dataType = dataTypes.float32,
    } = attributes.has("value") ? readTensor(attributes.tensor("value")) : constantTensor([], [0]);
    if (sizeOf(shape) !== 1) refuse("its value must be a single number");
    return typed(algebra.broadcast({ shape: [], data }, constantIntegers(lengths, "shape")), dataType);
  }),
  Range: { category: "constant", arity: [3, 3], lower: lowerRange },
  ReduceProd: { category: "constant", arity: [1, 2], lower: lowerReduceProd },
  Mod: {
    category: "constant",
    arity: [2, 2],
    // The remainder has the sign of the divisor, or with `fmod` that of the dividend.
    lower: ({ algebra, inputs, attributes }) =>
      algebra.fold(inputs, attributes.flag("fmod") ? (a, b) => a % b : (a, b) => ((a % b) + b) % b),
  },
  Floor: rounding(Math.floor),
  Ceil: rounding(Math.ceil),
  Sign: rounding(Math.sign),
  Equal: predicate(2, (a, b) => a === b),
  Less: predicate(2, (a, b) => a < b),
  LessOrEqual: predicate(2, (a, b) => a <= b),
  Greater: predicate(2, (a, b) => a > b),
  GreaterOrEqual: predicate(2, (a, b) => a >= b),
  Not: predicate(1, (a) => a === 0),
  And: predicate(2, (a, b) => a !== 0 && b !== 0),
  Or: predicate(2, (a, b) => a !== 0 || b !== 0),
};

function lowerConstant({ attributes, readTensor }: Operation): Tensor {
  if (attributes.has("value")) return readTensor(attributes.tensor("value"));
  for (const [name, dataType] of [
    ["value_float", dataTypes.float32],
    ["value_int", dataTypes.int64],
  ] as const) {
    if (attributes.has(name)) return typed(constantTensor([], [attributes.limit(name)]), dataType);
    if (!attributes.has(`${name}s`)) continue;
    const values = attributes.numbers(`${name}s`);
    return typed(constantTensor([values.length], values), dataType);
  }
  return refuse("a Constant needs a value that is a dense tensor, a number or a list of numbers");
}

function lowerRange({ algebra, inputs }: Operation): Tensor {
  if (inputs.some(({ shape }) => sizeOf(shape) !== 1))
    refuse("its start, limit and step must be single numbers");
  const [start, limit, step] = inputs.map((input) => constantValues(input, "start, limit and step")[0]);
  if (step === 0) refuse("its step is zero");
  const length = algebra.reserve([Math.max(Math.ceil((limit - start) / step), 0)]);
  return constantTensor(
    [length],
    new Float64Array(length).map((_, index) => start + index * step),
  );
}

function lowerReduceProd(operation: Operation): Tensor {
  const { algebra, inputs } = operation;
  const { axes, shape } = reduction(operation);
  const order = [...axes, ...[...inputs[0].shape.keys()].filter((axis) => !axes.includes(axis))];
  const products = new Float64Array(algebra.reserve(shape)).fill(1);
  constantValues(algebra.transpose(inputs[0], order), "input").forEach((value, index) => {
    products[index % products.length] *= value;
  });
  return constantTensor(shape, products);
}
