import { execFileSync, spawnSync } from "node:child_process";
import { writeFile } from "node:fs/promises";
import { join } from "node:path";
import { formatMatrix, type SymmetricMatrix } from "@sparse/ldl/matrix-market";
import { type Benchmark, Skipped, selectCases } from "../../harness/benchmark.ts";
import { interleave, median } from "../../harness/measure.ts";
import { packagePath } from "../../harness/paths.ts";
import { peerEnvironment } from "../../peers/peer-environment.ts";
import { gridMatrix, meshMatrix } from "./matrices.ts";

const PHASES = ["first", "refactor", "solve"] as const;
/** Seconds, the negative eigenvalues, and bᵀx for b = A·1. */
type Timing = Record<(typeof PHASES)[number] | "negative" | "product", number>;

const THRESHOLD = "1e-6";
const REPEATS = 10;
/** A trial of the peer is given up after this many times as long as its first. */
const PATIENCE = 6;
/** MUMPS's ICNTL(7). Debian's build has no METIS. */
const ORDERINGS = { AMD: "0", AMF: "2", Scotch: "3", PORD: "4", QAMD: "6" };
const MATRICES: Record<string, () => SymmetricMatrix | Promise<SymmetricMatrix>> = {
  case1354_pegase: () => gridMatrix("case1354_pegase"),
  case4661_sdet: () => gridMatrix("case4661_sdet"),
  case10000_goc: () => gridMatrix("case10000_goc"),
  "mesh 200²": () => meshMatrix(200, 2),
  "mesh 30³": () => meshMatrix(30, 3),
};

function buildMumpsDriver(folder: string): string {
  const driver = join(folder, "mumps-driver");
  const build = spawnSync("gcc", ["-O2", "-o", driver, packagePath("peers/mumps/driver.c"), "-ldmumps_seq"]);
  if (build.status === 0) return driver;
  throw new Skipped(
    `it needs MUMPS. Run: apt-get install gcc libmumps-seq-dev libopenblas0-pthread\n${build.stderr ?? ""}`,
  );
}

function run(command: string, args: readonly string[], timeout = 0): Timing {
  const options = { cwd: packagePath(), env: peerEnvironment(1), encoding: "utf8", stdio: "pipe" } as const;
  return JSON.parse(execFileSync(command, args, { ...options, timeout }));
}

/** The peer's ordering and preprocessing under which one analysis and the repeats take the least time. */
function fastestPeerSettings(driver: string, file: string) {
  const candidates = Object.entries(ORDERINGS).flatMap(([name, code]) => [
    { name, args: [code, "0"] },
    { name: `${name}, scaled`, args: [code, "1"] },
  ]);
  let timeout = 0;
  const costs = candidates.map(({ args }) => {
    try {
      const began = performance.now();
      const { first, refactor, solve } = run(driver, [file, THRESHOLD, "2", ...args], timeout);
      timeout ||= Math.ceil(PATIENCE * (performance.now() - began));
      return first + REPEATS * (refactor + solve);
    } catch {
      // Some settings run out of time, or delay more pivots than MUMPS has room for.
      return Number.POSITIVE_INFINITY;
    }
  });
  return candidates[costs.indexOf(Math.min(...costs))];
}

/** bᵀx is the sum of A·x, so it must equal the sum of the matrix's entries. */
function checkAnswers(name: string, { rows, columns, values }: SymmetricMatrix, timings: Timing[]): void {
  const total = values.reduce((sum, value, at) => sum + (rows[at] === columns[at] ? value : 2 * value), 0);
  for (const { negative, product } of timings) {
    if (negative !== timings[0].negative) throw new Error(`${name}: the inertias differ`);
    if (!(Math.abs(product / total - 1) < 1e-6)) throw new Error(`${name}: bᵀx is ${product}, not ${total}`);
  }
}

function formatPhase(ours: readonly Timing[], peers: readonly Timing[], phase: keyof Timing): string {
  const [own, peer] = [ours, peers].map((timings) => 1000 * median(timings.map((timing) => timing[phase])));
  return `${own.toFixed(1)} / ${peer.toFixed(1)} (${(peer / own).toFixed(1)}×)`;
}

export const ldl: Benchmark = {
  name: "ldl",
  title: "Sparse LDLᵀ beside MUMPS",
  packages: ["@sparse/ldl"],
  async run({ runs, cases, scratchFolder }) {
    const driver = buildMumpsDriver(scratchFolder);
    const file = join(scratchFolder, "matrix.mtx");
    const script = packagePath("src/benchmarks/ldl/time-ldl.ts");
    const shared = [file, THRESHOLD, String(REPEATS)];
    const data = [];
    const all = Object.entries(MATRICES).map(([name, create]) => ({ name, create }));
    for (const { name, create } of selectCases(all, cases)) {
      const matrix = await create();
      await writeFile(file, formatMatrix(matrix));
      const settings = fastestPeerSettings(driver, file);
      const [ours, peers] = interleave(
        [
          () => run(process.execPath, ["--import", "tsx", script, ...shared]),
          () => run(driver, [...shared, ...settings.args]),
        ],
        runs,
      );
      checkAnswers(name, matrix, [...ours, ...peers]);
      data.push({ name, size: matrix.size, settings: settings.name, ours, peers });
    }
    const header = ["matrix", "dimension", "analyse + factor", "refactor", "solve", "MUMPS ordering"];
    const rows = data.map(({ name, size, settings, ours, peers }) => [
      name,
      String(size),
      ...PHASES.map((phase) => formatPhase(ours, peers, phase)),
      settings,
    ]);
    const method = `Milliseconds for @sparse/ldl / sequential MUMPS, and how many times as fast the first is. Medians of ${runs} cold processes, with one thread and pivot threshold ${THRESHOLD}. Refactor and solve are means of ${REPEATS} repeats with the same values, without refinement.`;
    return { sections: [method, { header, rows }], data };
  },
};
