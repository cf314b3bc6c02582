import { compile } from "@nadir/ad";
import { describe, expect, test, vi } from "vitest";
import { add, call, expr, log, Model, ModelError, square, sum } from "../index.ts";

vi.mock("@nadir/ad", async (original) => {
  const ad = await original();
  return { ...ad, compile: vi.fn(ad.compile) };
});

const near = (values) => values.map((value) => expect.closeTo(value, 5));

/** (a, b) → (a·b, a + b). */
function productAndSum(finish = () => undefined) {
  return {
    name: "pair",
    inputCount: 2,
    outputCount: 2,
    value: ([a, b], output) => finish(output.set([a * b, a + b])),
    jacobian: ([a, b], jacobian) => finish(jacobian.set([b, a, 1, 1])),
    hessian: (_input, [weight], hessian) => finish(hessian.set([0, weight, weight, 0])),
  };
}

function nearestPoint() {
  const model = new Model();
  const x = model.variable({ name: "x" });
  const target = model.parameter(3, { name: "target" });
  const cap = model.constrain(x, { upper: 10, name: "cap" });
  model.minimize(expr`(${x} - ${target})^2`);
  return { model, x, target, cap };
}

describe("solving", () => {
  test("reaches the published optimum of Hock-Schittkowski 71", async () => {
    const model = new Model();
    const x = model.variables(4, { lower: 1, upper: () => 5, start: [1, 5, 5, 1] });
    const [a, b, c, d] = x;
    const product = model.constrain(expr`${a} * ${b} * ${c} * ${d}`, { lower: 25 });
    const sphere = model.constrain(sum(x.map((part) => square(part))), { equals: 40 });
    model.minimize(expr`${a} * ${d} * (${a} + ${b} + ${c}) + ${c}`);
    const result = await model.solve();
    expect(result.objective).toBeCloseTo(17.0140173, 5);
    expect(result.value(x)).toEqual(near([1, 4.7429996, 3.82115, 1.3794083]));
    expect(result.value([product, add(a, 1), sphere, 7])).toEqual(near([25, 2, 40, 7]));
    expect(result.dual([product, sphere, a])).toEqual(near([0.5522937, -0.1614686, 1.0878712]));
    expect(result.size).toEqual({ variables: 4, constraints: 2, jacobianNonzeros: 8, hessianNonzeros: 10 });
  });

  test("a maximization reports its own objective, log and duals", async () => {
    const model = new Model();
    const [x, y] = model.variables(2, { lower: 0, upper: [Infinity, 2], start: 1 });
    const cap = model.constrain(x, { upper: 4 });
    model.maximize(expr`3 * ${x} + ${y}^2`);
    const logged = [];
    const result = await model.solve({ onIteration: ({ objective }) => logged.push(objective) });
    expect([result.objective, logged.at(-1), ...result.dual([cap, y])]).toEqual(near([16, 16, 3, 4]));
  });

  test("numbers change without compiling again, and structure does not", async () => {
    const { model, x, target, cap } = nearestPoint();
    compile.mockClear();
    const first = await model.solve();
    target.value = 20;
    expect((await model.solve()).value(x)).toBeCloseTo(10, 5);
    cap.upper = 15;
    x.upper = 12;
    expect((await model.solve()).value(x)).toBeCloseTo(12, 5);
    expect(compile).toHaveBeenCalledTimes(1);
    const late = model.constrain(x, { upper: 5, name: "late" });
    expect((await model.solve()).value(x)).toBeCloseTo(5, 5);
    expect(compile).toHaveBeenCalledTimes(2);
    expect(first.value([x, add(x, target)])).toEqual(near([3, 6]));
    expect(() => first.dual(late)).toThrow('row "late": it was added after this solve');
    expect(() => first.value(add(model.variable(), 1))).toThrow("added after this solve");
  });

  test("overlapping solves keep their own parameters", async () => {
    const { model, x, target } = nearestPoint();
    await model.solve();
    const pending = [1, 2].map((value) => {
      target.value = value;
      return model.solve();
    });
    expect((await Promise.all(pending)).map((result) => result.value(x))).toEqual(near([1, 2]));
  });

  test("a start outside a function's domain names the row and the operation", async () => {
    const { model, x } = nearestPoint();
    model.constrain(log(add(x, -1)), { lower: 0, name: "growth" });
    expect((await model.solve()).message).toContain('log(-1) in row "growth"');
  });
});

describe("operators", () => {
  test.each([() => undefined, async () => undefined])(
    "apply ties variables to the outputs",
    async (finish) => {
      const model = new Model();
      const x = model.variables(2, { lower: 0, start: [1, 2] });
      const { outputs } = model.apply(productAndSum(finish), x);
      model.constrain(outputs[1], { equals: 6 });
      model.maximize(outputs[0]);
      const result = await model.solve();
      expect(result.value([...x, ...outputs])).toEqual(near([3, 3, 9, 6]));
      expect(outputs[1].name).toBe("pair[1]");
      const direct = call(productAndSum(finish), x);
      expect([...(await model.startValues(direct))]).toEqual([2, 3]);
      expect(await result.evaluate(direct)).toEqual(near([9, 6]));
    },
  );

  test("value points to evaluate for an asynchronous operator", async () => {
    const { model, x } = nearestPoint();
    const result = await model.solve();
    expect(() =>
      result.value(
        call(
          productAndSum(async () => undefined),
          [x, x],
        ),
      ),
    ).toThrow("result.evaluate");
  });
});

describe("misuse", () => {
  test.each([
    [
      (model) => model.variable({ name: "v", lower: Number.NaN }),
      'variable "v": the lower bound cannot be NaN',
    ],
    [(model) => model.variable({ start: Infinity }), "the start must be a finite number"],
    [(model) => model.variable({ lb: 0 }), 'unknown option "lb"'],
    [
      (model) => model.variables(2, { name: "v", lower: [0, 2], upper: 1 }),
      '"v[1]": the lower bound 2 is above',
    ],
    [(model) => model.variables(3, { name: "v", start: [0] }), '"v": start must have 3 entries, not 1'],
    [(model) => model.variables(1.5), "whole number"],
    [(model) => model.constrain(1, { name: () => "r" }), 'row "r": give'],
    [(model) => model.constrain(1, { equals: 1, lower: 0 }), "either for equals"],
    [(model) => model.parameter(Number.NaN, { name: "p" }), 'parameter "p"'],
  ])("is refused and leaves the model unchanged: %#", (misuse, message) => {
    const model = new Model();
    expect(() => misuse(model)).toThrow(message);
    expect([...model.allVariables, ...model.allConstraints, ...model.allParameters]).toEqual([]);
  });

  test("bounds crossed later are found by solve", async () => {
    const { model, cap } = nearestPoint();
    cap.lower = 11;
    await expect(model.solve()).rejects.toThrow(ModelError);
  });

  test("a variable of another model is named with its row", async () => {
    const { model, x } = nearestPoint();
    const stranger = new Model().variable({ name: "stranger" });
    const result = await model.solve();
    expect(() => result.value(stranger)).toThrow("another model");
    model.constrain(add(x, stranger), { equals: 0, name: "mixed" });
    await expect(model.solve()).rejects.toThrow('row "mixed": variable "stranger" belongs to another model');
  });
});

test("names are not computed until they are read", async () => {
  const model = new Model();
  const name = vi.fn(() => "lazy");
  model.constrain(model.variables(1, { name })[0], { equals: 1, name });
  await model.solve();
  expect(name).not.toHaveBeenCalled();
});
