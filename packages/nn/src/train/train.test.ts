import { expect, test } from "vitest";
import { forward } from "../evaluate/forward.ts";
import { seededRandom } from "./seeded-random.ts";
import { train } from "./train.ts";
import { trainingRange } from "./training-range.ts";

function sample(count, seed, inputsOf, targetsOf) {
  const random = seededRandom(seed);
  const inputs = Array.from({ length: count }, () => inputsOf(random));
  return { inputs, targets: inputs.map((input) => targetsOf(input, random)) };
}

function squaredErrors(network, { inputs, targets }) {
  return inputs.flatMap((input, row) =>
    [...forward(network, input)].map((value, column) => (value - targets[row][column]) ** 2),
  );
}

const mean = (values) => values.reduce((sum, value) => sum + value) / values.length;
const wave = (count, seed) =>
  sample(
    count,
    seed,
    (random) => [1000 + 50 * random(), 1e-3 * random()],
    ([a, b]) => [59.5 + 0.1 * Math.sin((a - 1000) / 12) * Math.cos(2e3 * b)],
  );

test("a curved function of badly scaled inputs is learnt, as fresh points show", () => {
  const { network, heldOutRmse } = train(wave(400, 1), { hidden: [12, 12], batchSize: 32, maxEpochs: 300 });
  expect(heldOutRmse).toBeLessThan(2e-3);
  expect(Math.sqrt(mean(squaredErrors(network, wave(200, 2))))).toBeLessThan(2e-3);
});

test("with no hidden layer it recovers an affine map", () => {
  const data = sample(
    60,
    1,
    (random) => [random(), 20 * random()],
    ([a, b]) => [3 * a - b + 7, b / 2],
  );
  const { network } = train(data, { hidden: [], weightDecay: 0, inputPenalty: 0, learningRate: 0.05 });
  expect([...forward(network, [2, 30])]).toEqual([expect.closeTo(-17, 3), expect.closeTo(15, 3)]);
});

test("the two errors are those of the returned network over a split of the rows", () => {
  const data = wave(50, 1);
  const { network, trainingRmse, heldOutRmse } = train(data, { hidden: [4], maxEpochs: 20 });
  expect(0.8 * trainingRmse ** 2 + 0.2 * heldOutRmse ** 2).toBeCloseTo(
    mean(squaredErrors(network, data)),
    12,
  );
});

test("the seed alone decides the result", () => {
  const predict = (seed) =>
    forward(train(wave(40, 1), { hidden: [5], seed, maxEpochs: 10 }).network, [1010, 0])[0];
  expect(predict(4)).toBe(predict(4));
  expect(predict(4)).not.toBe(predict(5));
});

test("a constant input has no effect, a constant target is exact, and the range is recorded", () => {
  const data = {
    inputs: [1, 2, 3, 4].map((a) => [a, 0.1, 0]),
    targets: [1, 2, 3, 4].map((a) => [a * a, 60]),
  };
  const { network, heldOutRmse } = train(data, { hidden: [3], heldOutFraction: 0, maxEpochs: 50 });
  expect(forward(network, [2, 500, -9])).toEqual(forward(network, [2, 0.1, 0]));
  expect(forward(network, [7, 0, 0])[1]).toBe(60);
  expect(heldOutRmse).toBeUndefined();
  expect(trainingRange(network)).toEqual({ min: [1, 0.1, 0], max: [4, 0.1, 0] });
  expect(trainingRange({ ...network, metadata: {} })).toBeUndefined();
  expect(trainingRange({ ...network, inputCount: 2 })).toBeUndefined();
});

test("with more inputs than rows it finds the two that matter", () => {
  const wide = (count, seed) =>
    sample(
      count,
      seed,
      (random) => Array.from({ length: 80 }, random),
      (x) => [x[3] - 2 * x[40]],
    );
  const freshError = (options) =>
    Math.sqrt(mean(squaredErrors(train(wide(70, 1), { hidden: [20], ...options }).network, wide(100, 2))));
  expect(freshError({})).toBeLessThan(0.05);
  expect(freshError({ inputPenalty: 0 })).toBeGreaterThan(0.3);
});

test("on pure noise it stops early and keeps the best epoch", () => {
  const data = sample(
    40,
    1,
    (random) => Array.from({ length: 8 }, random),
    (_, random) => [random()],
  );
  const history = [];
  const onProgress = ({ heldOutRmse }) => history.push(heldOutRmse);
  const { epochs, heldOutRmse } = train(data, { hidden: [30], patience: 30, onProgress });
  expect(history).toHaveLength(epochs);
  expect(epochs).toBeLessThan(200);
  expect(heldOutRmse).toBeCloseTo(Math.min(...history), 5);
  expect(heldOutRmse).toBeLessThan(history.at(-1));
});

test.each(["guided-ridge", "guided-adam"])(
  "%s fits a curve through 30 layers, and reports its true error",
  (method) => {
    const data = wave(100, 1);
    const options = { hidden: new Array(30).fill(48), method, maxEpochs: 3 };
    const { network, trainingRmse, heldOutRmse } = train(data, options);
    // A constant misses by 0.04.
    expect(Math.sqrt(mean(squaredErrors(network, wave(200, 2))))).toBeLessThan(0.01);
    const reported = Math.sqrt(0.8 * trainingRmse ** 2 + 0.2 * heldOutRmse ** 2);
    expect(reported).toBeCloseTo(Math.sqrt(mean(squaredErrors(network, data))), 4);
  },
);

test("an input that leaves its limit in one row gets no slope from rounding noise, whichever rows are held out", () => {
  const data = sample(
    20,
    1,
    (random) => [random(), 5 + 1e-7 * random()],
    ([a]) => [a],
  );
  data.inputs[0][1] = 9;
  for (let seed = 1; seed <= 12; seed++) {
    const { network } = train(data, { hidden: [], seed, learningRate: 0.05, maxEpochs: 300 });
    expect(forward(network, [0.5, 5.01])[0]).toBeCloseTo(0.5, 1);
  }
});

test("with a shared scale, the input that moves most takes the slope", () => {
  const data = sample(
    40,
    1,
    (random) => [random()],
    ([a]) => [a],
  );
  for (const row of data.inputs) row.push(1e-3 * row[0]);
  const { network } = train(data, { hidden: [4], sharedInputScale: true, inputPenalty: 0.01 });
  expect(forward(network, [0.5, 0.05])[0]).toBeCloseTo(0.5, 1);
});

test.each([
  [wave(5, 1), { hidden: [], method: "guided-ridge" }, "needs a hidden layer"],
  [{ inputs: [], targets: [] }, {}, "number of rows"],
  [{ inputs: [[1]], targets: [] }, {}, "1 rows of inputs but 0"],
  [{ inputs: [[1], [1, 2]], targets: [[1], [1]] }, {}, "inputs[1] has 2 values"],
  [{ inputs: [[1]], targets: [[Number.NaN]] }, {}, "targets[0][0] is NaN"],
  [wave(5, 1), { hidden: [0] }, "hidden width"],
  [wave(5, 1), { heldOutFraction: 1 }, "heldOutFraction"],
  [wave(5, 1), { learningRate: 1e200 }, "diverged"],
  [wave(5, 1), { hidden: [20000, 20000] }, "at most 4 GiB"],
])("bad input %# is refused", (data, options, message) => {
  expect(() => train(data, { hidden: [2], ...options })).toThrow(message);
});
