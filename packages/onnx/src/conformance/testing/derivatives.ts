import { createReducedSpace, forward } from "@nadir/nn";
import { createGrayBox } from "../../gray-box/gray-box.ts";

export const operatorFormulations = ["gray-box", "reduced-space"];

/** The values, the Jacobian and the Hessian of `weights`ᵀy that a formulation gives the solver. */
export async function derivatives(network, formulation, point, weights) {
  const operator = formulation === "gray-box" ? await createGrayBox(network) : createReducedSpace(network);
  const input = Float64Array.from(point);
  const value = new Float64Array(network.outputCount);
  const jacobian = new Float64Array(value.length * input.length).fill(Number.NaN);
  const hessian = new Float64Array(input.length ** 2).fill(Number.NaN);
  try {
    operator.value(input, value);
    await operator.jacobian(input, jacobian);
    await operator.hessian(input, Float64Array.from(weights), hessian);
    return { value, jacobian, hessian, precision: operator.precision ?? "float64" };
  } finally {
    await operator.release?.();
  }
}

/** Central differences along `direction`, of the values and of the gradient of `weights`ᵀy. */
export function differences(network, point, weights, direction) {
  const step = 1e-6;
  const operator = createReducedSpace(network);
  const along = (evaluate) => {
    const [ahead, behind] = [step, -step].map((length) =>
      evaluate(Float64Array.from(point, (value, index) => value + length * direction[index])),
    );
    return ahead.map((value, index) => (value - behind[index]) / (2 * step));
  };
  return {
    slope: along((input) => forward(network, input)),
    curvature: along((input) => {
      const gradient = new Float64Array(input.length);
      operator.gradient(input, Float64Array.from(weights), gradient);
      return gradient;
    }),
  };
}

/** A row-major matrix times a vector. */
export function times(matrix, vector) {
  return Array.from({ length: matrix.length / vector.length }, (_, row) =>
    vector.reduce((total, value, column) => total + value * matrix[row * vector.length + column], 0),
  );
}
