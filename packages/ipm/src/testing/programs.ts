import { add, compile, mul, square, sub, sum, variable } from "@nadir/ad";

/** A program from expressions. Each row is [expression, lower, upper]; bounds are one value or one per variable. */
export function programOf({ start, lower = -Infinity, upper = Infinity, objective, rows = () => [] }) {
  const x = start.map((_, index) => variable(index));
  const each = (bound) => (Array.isArray(bound) ? bound : start.map(() => bound));
  const constraints = rows(x);
  const compiled = compile({
    variableCount: start.length,
    objective: add(objective(x), 0),
    constraints: constraints.map(([expression]) => add(expression, 0)),
    parameters: new Float64Array(0),
  });
  return {
    start,
    variableLower: each(lower),
    variableUpper: each(upper),
    constraintLower: constraints.map((row) => row[1]),
    constraintUpper: constraints.map((row) => row[2]),
    jacobianPattern: compiled.jacobianPattern,
    hessianPattern: compiled.hessianPattern,
    values: (...given) => compiled.values(...given),
    derivatives: (...given) => compiled.derivatives(...given),
    hessian: (...given) => compiled.hessian(...given),
  };
}

/** Problem 71 of Hock and Schittkowski (1981). */
export const hs71 = (overrides = {}) =>
  programOf({
    start: [1, 5, 5, 1],
    lower: 1,
    upper: 5,
    objective: (x) => add(mul(mul(x[0], x[3]), sum(x.slice(0, 3))), x[2]),
    rows: (x) => [
      [mul(mul(x[0], x[1]), mul(x[2], x[3])), 25, Infinity],
      [sum(x.map((entry) => square(entry))), 40, 40],
    ],
    ...overrides,
  });
export const HS71_OPTIMUM = 17.0140173;

export const rosenbrock = () =>
  programOf({
    start: [-1.2, 1],
    objective: ([x, y]) => add(mul(100, square(sub(y, square(x)))), square(sub(1, x))),
  });

/** The largest breach of the first-order conditions, computed from the callbacks alone. */
export async function kktError(program, { x, multipliers }) {
  const { rows, columns } = program.jacobianPattern;
  const values = new Float64Array(program.constraintLower.length);
  const gradient = new Float64Array(x.length);
  const jacobian = new Float64Array(rows.length);
  await program.values(x, values);
  await program.derivatives(x, gradient, jacobian);
  jacobian.forEach((value, entry) => {
    gradient[columns[entry]] += value * multipliers.constraints[rows[entry]];
  });
  const side = (distance, multiplier) =>
    Math.max(-distance, -multiplier, multiplier * Math.min(1, Math.abs(distance)));
  const errors = [];
  x.forEach((value, index) => {
    errors.push(
      Math.abs(gradient[index] - multipliers.lower[index] + multipliers.upper[index]),
      side(value - program.variableLower[index], multipliers.lower[index]),
      side(program.variableUpper[index] - value, multipliers.upper[index]),
    );
  });
  values.forEach((value, row) => {
    const multiplier = multipliers.constraints[row];
    errors.push(
      side(value - program.constraintLower[row], Math.max(0, -multiplier)),
      side(program.constraintUpper[row] - value, Math.max(0, multiplier)),
    );
  });
  return Math.max(...errors);
}
