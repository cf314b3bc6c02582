import fc from "fast-check";
import { expect, test } from "vitest";
import { add, call, dot, Model, square, sub, sum } from "../../index.ts";

/** y_i = Σ_k outer[i][k]·tanh(inner[k]·x), with hand-written derivatives. */
function tanhOperator(inner, outer, extras = {}) {
  const size = inner[0].length;
  const hidden = (x) =>
    inner.map((row) => Math.tanh(row.reduce((total, weight, j) => total + weight * x[j], 0)));
  const mixed = (weights) =>
    inner.map((_, k) => outer.reduce((total, row, i) => total + row[k] * weights[i], 0));
  const gradient = (x, weights, target) => {
    const adjoint = mixed(weights);
    for (const [k, h] of hidden(x).entries()) {
      for (let j = 0; j < size; j++) target[j] += adjoint[k] * (1 - h * h) * inner[k][j];
    }
  };
  return {
    inputCount: size,
    outputCount: outer.length,
    value: async (x, y) =>
      y.set(outer.map((row) => hidden(x).reduce((total, h, k) => total + row[k] * h, 0))),
    jacobian(x, jacobian) {
      for (const i of outer.keys())
        gradient(
          x,
          outer.map((_, other) => +(other === i)),
          jacobian.subarray(i * size),
        );
    },
    gradient,
    hessian(x, weights, hessian) {
      const adjoint = mixed(weights);
      for (const [k, h] of hidden(x).entries()) {
        for (let entry = 0; entry < size * size; entry++) {
          hessian[entry] -=
            2 * adjoint[k] * h * (1 - h * h) * inner[k][Math.floor(entry / size)] * inner[k][entry % size];
        }
      }
    },
    ...extras,
  };
}

const INNER = [
  [0.6, 0.1, 0.2],
  [0.1, 0.5, 0.1],
  [0.2, 0.2, 0.4],
];
const OUTER = [
  [1, 1, 1],
  [1.2, 0.8, 1],
];

function floorModel(operator, { floor = 2, costs = [1, 1.2, 0.9] } = {}) {
  const model = new Model();
  const x = model.variables(3, { lower: 0, upper: 4 });
  model.constrain(sum(x), { lower: 1 });
  const { outputs } = model.apply(operator, x);
  const floors = outputs.map((output) => model.constrain(output, { lower: floor }));
  model.minimize(dot(costs, x));
  return { model, floors };
}

test.each([
  ["with", {}],
  ["without", { gradient: undefined }],
])("reaches the direct optimum and duals in fewer visits, %s a gradient method", async (_, extras) => {
  const { model, floors } = floorModel(tanhOperator(INNER, OUTER, extras));
  const direct = await model.solve({ method: "direct" });
  const few = await model.solve({ method: "few-visits" });
  expect(few).toMatchObject({ status: "optimal", method: "few-visits" });
  expect(few.objective).toBeCloseTo(direct.objective, 6);
  expect(few.dual(floors[0])).toBeCloseTo(direct.dual(floors[0]), 4);
  expect(few.visits.jacobians).toBeLessThan(direct.visits.jacobians);
});

test("agrees with the direct method on random convex problems", async () => {
  const weight = fc.integer({ min: 1, max: 10 }).map((value) => value / 10);
  const triple = fc.array(weight, { minLength: 3, maxLength: 3 });
  const matrix = (rows) => fc.array(triple, { minLength: rows, maxLength: rows });
  const property = fc.asyncProperty(matrix(3), matrix(2), triple, async (inner, outer, costs) => {
    const floor = 0.7 * Math.min(...outer.map((row) => row[0] + row[1] + row[2]));
    const { model } = floorModel(tanhOperator(inner, outer), { floor, costs });
    const [direct, few] = [
      await model.solve({ method: "direct" }),
      await model.solve({ method: "few-visits" }),
    ];
    expect([direct.status, few.status]).toEqual(["optimal", "optimal"]);
    expect(few.objective).toBeCloseTo(direct.objective, 5);
  });
  await fc.assert(property, { seed: 3, numRuns: 25 });
});

test.each([0.1, 2])(
  "reaches the direct optimum under either barrier rule, with a floor of %d",
  async (floor) => {
    const { model } = floorModel(tanhOperator(INNER, OUTER), { floor });
    const direct = await model.solve({ method: "direct" });
    const adaptive = await model.solve({ method: "few-visits" });
    const monotone = await model.solve({ method: "few-visits", barrierStrategy: "monotone" });
    for (const few of [adaptive, monotone]) {
      expect(few).toMatchObject({ status: "optimal", method: "few-visits" });
      expect(few.objective).toBeCloseTo(direct.objective, 6);
    }
    expect(adaptive.iterations).toBeLessThan(monotone.iterations);
  },
);

test("handles outputs in the objective, and one operator called twice", async () => {
  const operator = tanhOperator(INNER, OUTER);
  const model = new Model();
  const x = model.variables(3, { lower: -2, upper: 2, start: 0.5 });
  const [first, second] = [call(operator, x), call(operator, x.toReversed())];
  model.minimize(add(sum(x.map((entry) => square(entry))), square(sub(add(first[0], second[1]), 3))));
  const [direct, few] = [
    await model.solve({ method: "direct" }),
    await model.solve({ method: "few-visits" }),
  ];
  expect(few).toMatchObject({ status: "optimal", method: "few-visits" });
  expect(few.objective).toBeCloseTo(direct.objective, 7);
});

test("leaves an infeasible problem to the direct method", async () => {
  const { model } = floorModel(tanhOperator(INNER, OUTER), { floor: 3.5 });
  const direct = await model.solve({ method: "direct" });
  const few = await model.solve({ method: "few-visits" });
  expect(few).toMatchObject({ status: "infeasible", method: "direct" });
  expect(few.visits.jacobians).toBeLessThanOrEqual(direct.visits.jacobians + 5);
});

test("reaches a distant optimum of variables without bounds", async () => {
  const model = new Model();
  const x = model.variables(3, { start: 0 });
  const [output] = call(tanhOperator(INNER, OUTER), x);
  model.minimize(add(output, sum(x.map((entry) => square(sub(entry, 1000))))));
  const result = await model.solve({ method: "few-visits" });
  expect(result).toMatchObject({ status: "optimal", method: "few-visits" });
  expect(result.objective).toBeCloseTo(3, 7);
});

test("gives up on a kink before it has paid for many Jacobians", async () => {
  const kinked = {
    inputCount: 1,
    outputCount: 1,
    value: ([x], y) => void y.fill(Math.abs(x - 0.1)),
    jacobian: ([x], jacobian) => void jacobian.fill(Math.sign(x - 0.1)),
    hessian: () => undefined,
  };
  const model = new Model();
  model.minimize(call(kinked, [model.variable({ lower: -1, upper: 1, start: 0.77 })])[0]);
  const options = { restarts: 0, maxIterations: 500 };
  const direct = await model.solve({ ...options, method: "direct" });
  const few = await model.solve({ ...options, method: "few-visits" });
  expect(few.method).toBe("direct");
  expect(few.visits.jacobians).toBeLessThan(direct.visits.jacobians + 12);
});

test("leaves an operator with a pattern to the direct method", async () => {
  const jacobianPattern = { rows: Int32Array.of(0, 0, 0, 1, 1, 1), columns: Int32Array.of(0, 1, 2, 0, 1, 2) };
  const dense = await floorModel(tanhOperator(INNER, OUTER)).model.solve();
  const { model } = floorModel(tanhOperator(INNER, OUTER, { jacobianPattern }));
  const result = await model.solve({ method: "few-visits" });
  expect(result).toMatchObject({ status: "optimal", method: "direct" });
  expect(result.objective).toBeCloseTo(dense.objective, 7);
});

test("a limit ends it with one running log and the true violation", async () => {
  const operator = tanhOperator(INNER, OUTER);
  const { model } = floorModel(operator);
  const logged = [];
  const result = await model.solve({
    method: "few-visits",
    maxIterations: 5,
    onIteration: (entry) => logged.push(entry.iteration),
  });
  expect(result).toMatchObject({ status: "iteration-limit", iterations: 5 });
  expect(logged).toEqual([0, 1, 2, 3, 4, 5]);
  const outputs = new Float64Array(2);
  await operator.value(result.x, outputs);
  expect(result.violation).toBeGreaterThanOrEqual(Math.abs(outputs[0] - result.x[3]) - 1e-12);
});

test("the automatic choice follows the stated cost", async () => {
  const methodAt = async (cost, options = {}) =>
    (await floorModel(tanhOperator(INNER, OUTER, { cost })).model.solve(options)).method;
  expect(await methodAt(1e3)).toBe("direct");
  expect(await methodAt(1e10)).toBe("few-visits");
  expect(await methodAt(1e10, { hessian: "approximate" })).toBe("direct");
  await expect(methodAt(1e10, { method: "few-visits", hessian: "approximate" })).rejects.toThrow(
    /exact Hessians/,
  );
});
