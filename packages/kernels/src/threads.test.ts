import { once } from "node:events";
import { Worker } from "node:worker_threads";
import { expect, test } from "vitest";
import { allottedCpus, threadsFor, Workspace } from "./index.ts";

const LENGTH = 900 * 900;

function filled(threads) {
  const workspace = new Workspace({ threads });
  const [a, b, single, c] = [0, 1, 2, 3].map(() => workspace.allocateF64(LENGTH));
  const views = [workspace.f64(a, LENGTH), workspace.f64(b, LENGTH), workspace.f32(single, LENGTH)];
  let state = 1;
  for (const view of views) {
    for (let at = 0; at < LENGTH; at++) {
      state = (state * 16807) % 2147483647;
      view[at] = state / 2 ** 30 - 1;
    }
  }
  const run = (product) => {
    const result = workspace.f64(c, LENGTH).fill(0.3);
    product(workspace.kernels, { a, b, single, c });
    return new Uint8Array(result.buffer, c, 8 * LENGTH);
  };
  return { workspace, run };
}

const products = [
  ...[
    [301, 37],
    [35, 403],
  ].flatMap(([m, n]) =>
    [0, 1, 2, 3].flatMap((flips) => [
      ({ gemm }, { a, b, c }) => gemm(flips & 1, flips >> 1, m, n, 271, 0.7, a, 411, b, 409, -0.4, c, 405),
      ({ gemmF32 }, { a, single, c }) =>
        gemmF32(flips & 1, flips >> 1, m, n, 271, 1, a, 411, single, 409, 0, c, 405),
    ]),
  ),
  ...["updateLower", "updateLowerRowMajor"].flatMap((name) =>
    [
      [203, 203],
      [203, 77],
      [77, 203],
    ].map(
      ([m, n]) =>
        (kernels, { a, b, c }) =>
          kernels[name](m, n, 271, a, 411, b, 409, c, 405),
    ),
  ),
  ...["gemv", "gemvTransposed"].flatMap((name) => [
    (kernels, { a, b, c }) => kernels[name](803, 777, 0.7, a, 811, b, -0.4, c),
    (kernels, { single, b, c }) => kernels[`${name}F32`](777, 803, 0.7, single, 811, b, 1, c),
  ]),
];

test.each([2, 5])("every product has the same bits on %i threads as on one", (threads) => {
  const [alone, team] = [filled(1), filled(threads)];
  while (team.workspace.threadCounts.helped === 0) team.run(products[0]);
  for (const [index, product] of products.entries()) {
    const { parts } = team.workspace.threadCounts;
    expect(Buffer.compare(team.run(product), alone.run(product)), `product ${index}`).toBe(0);
    expect(team.workspace.threadCounts.parts).toBeGreaterThan(parts + 1);
  }
});

test("small products start no thread", () => {
  const workspace = new Workspace({ threads: 4 });
  const [a, c] = [0, 1].map(() => workspace.allocateF64(1600));
  for (let turn = 0; turn < 1000; turn++)
    workspace.kernels.gemm(false, false, 40, 40, 40, 1, a, 40, a, 40, 0, c, 40);
  expect(workspace.threadCounts).toEqual({ started: 0, parts: 0, helped: 0 });
  expect(threadsFor(40 ** 3, 4)).toBe(1);
});

test("a worker keeps to one thread unless it asks for more", async () => {
  const source = `import(${JSON.stringify(new URL("../dist/index.js", import.meta.url))}).then(({ threadsFor }) =>
    require("node:worker_threads").parentPort.postMessage([threadsFor(1e9), threadsFor(1e9, 3)]));`;
  expect(await once(new Worker(source, { eval: true }), "message")).toEqual([[1, 3]]);
});

test.each([0, 1.5, Number.NaN])("refuses %d threads", (threads) => {
  expect(() => new Workspace({ threads })).toThrow("threads must be a whole number");
  expect(() => threadsFor(1, threads)).toThrow("threads must be a whole number");
});

test.each([
  [{}, 16],
  [{ SLURM_CPUS_ON_NODE: "2" }, 2],
  [{ SLURM_CPUS_PER_TASK: "4", SLURM_CPUS_ON_NODE: "8" }, 4],
  [{ SLURM_CPUS_PER_TASK: "64" }, 16],
  [{ SLURM_CPUS_PER_TASK: "" }, 16],
])("finds in %j that %i of 16 cores may be used", (environment, cores) => {
  expect(allottedCpus(environment, 16)).toBe(cores);
});
