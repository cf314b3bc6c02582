/** A scalar function. Its derivatives receive both the argument `x` and the value `y` there. */
export interface ElementwiseFunction {
  value(x: number): number;
  first(x: number, y: number): number;
  second(x: number, y: number): number;
}

const sigmoid = (x: number): number => 1 / (1 + Math.exp(-x));

const table = {
  tanh: {
    value: Math.tanh,
    first: (_, y) => 1 - y * y,
    second: (_, y) => -2 * y * (1 - y * y),
  },
  sigmoid: {
    value: sigmoid,
    first: (_, y) => y * (1 - y),
    second: (_, y) => y * (1 - y) * (1 - 2 * y),
  },
  softplus: {
    // This form of log(1 + eˣ) cannot overflow.
    value: (x) => Math.max(x, 0) + Math.log1p(Math.exp(-Math.abs(x))),
    first: sigmoid,
    second: (x) => sigmoid(x) * sigmoid(-x),
  },
  reciprocal: {
    value: (x) => 1 / x,
    first: (_, y) => -y * y,
    second: (_, y) => 2 * y * y * y,
  },
} satisfies Record<string, ElementwiseFunction>;

export type ElementwiseName = keyof typeof table;

export const elementwiseFunctions: Readonly<Record<ElementwiseName, ElementwiseFunction>> = table;
