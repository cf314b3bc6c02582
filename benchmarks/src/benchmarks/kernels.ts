import { execFileSync } from "node:child_process";
import { Workspace } from "@nadir/kernels";
import { type Benchmark, selectCases } from "../harness/benchmark.ts";
import { interleave, median } from "../harness/measure.ts";
import { packagePath } from "../harness/paths.ts";
import { peerEnvironment } from "../peers/peer-environment.ts";
import { PYTHON, requirePython } from "../peers/python.ts";

/** An m × k matrix times a k × n one. */
type Shape = Readonly<Record<"m" | "n" | "k", number>>;

/** The entries are small whole numbers, so the `total` of the product's is exact. */
type Timing = Readonly<Record<"seconds" | "total", number>>;

const SHAPES = [
  { name: "gemm, 100 × 100 × 100", m: 100, n: 100, k: 100 },
  { name: "gemm, 1000 × 1000 × 1000", m: 1000, n: 1000, k: 1000 },
  { name: "gemv, 2000 × 2000", m: 2000, n: 1, k: 2000 },
];
const OPERATIONS_PER_TIMING = 2e9;

const repeatsOf = ({ m, n, k }: Shape): number => Math.round(OPERATIONS_PER_TIMING / (2 * m * n * k));

function timeKernel(shape: Shape): Timing {
  const { m, n, k } = shape;
  const workspace = new Workspace();
  const [a, b, c] = [m * k, k * n, m * n].map((count) => workspace.allocateF64(count));
  workspace.f64(a, m * k).set(Float64Array.from({ length: m * k }, (_, at) => (at % 7) - 2));
  workspace.f64(b, k * n).set(Float64Array.from({ length: k * n }, (_, at) => (at % 5) - 1));
  const { gemm, gemv } = workspace.kernels;
  const multiply =
    n === 1 ? () => gemv(m, k, 1, a, k, b, 0, c) : () => gemm(false, false, m, n, k, 1, a, k, b, n, 0, c, n);
  multiply();
  const began = performance.now();
  for (let left = repeatsOf(shape); left > 0; left--) multiply();
  const seconds = (performance.now() - began) / 1000;
  return { seconds, total: workspace.f64(c, m * n).reduce((sum, entry) => sum + entry) };
}

function timePeer(shape: Shape): Timing {
  const sizes = [shape.m, shape.n, shape.k, repeatsOf(shape)].map(String);
  const options = { env: peerEnvironment(1), encoding: "utf8" } as const;
  return JSON.parse(execFileSync(PYTHON, [packagePath("peers/numpy/multiply.py"), ...sizes], options));
}

export const kernels: Benchmark = {
  name: "kernels",
  title: "Dense kernels beside OpenBLAS",
  packages: ["@nadir/kernels"],

  async run({ runs, cases }) {
    requirePython(["numpy"]);
    const data = selectCases(SHAPES, cases).map((shape) => {
      const [ours, peers] = interleave([() => timeKernel(shape), () => timePeer(shape)], runs);
      return { name: shape.name, ours, peers };
    });
    const rate = (timings: readonly Timing[]): number =>
      OPERATIONS_PER_TIMING / 1e9 / median(timings.map(({ seconds }) => seconds));
    const rows = data.map(({ name, ours, peers }) => [
      name,
      rate(ours).toFixed(1),
      rate(peers).toFixed(1),
      (rate(ours) / rate(peers)).toFixed(2),
    ]);
    return {
      sections: [
        `Billions of float64 operations a second on one warm thread, as medians of ${runs}. WebAssembly has 128-bit SIMD; NumPy's OpenBLAS uses the processor's widest.`,
        { header: ["product", "@nadir/kernels", "OpenBLAS", "ratio"], rows },
      ],
      faults: data
        .filter(({ ours, peers }) => [...ours, ...peers].some(({ total }) => total !== peers[0].total))
        .map(({ name }) => `${name}: the products differ`),
      data,
    };
  },
};
