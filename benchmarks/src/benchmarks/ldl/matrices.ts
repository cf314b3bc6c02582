import { readFile } from "node:fs/promises";
import { type KktMatrix, type KktStructure, sparseKktSystem } from "@nadir/ipm";
import { buildOpf, parseMatpower } from "@nadir/power";
import type { SymmetricMatrix } from "@sparse/ldl/matrix-market";
import { dataPath } from "../../harness/paths.ts";

const ITERATION = 15;

function assemble(size: number, fill: (add: (row: number, column: number, value: number) => void) => void) {
  const entries: [number, number, number][] = [];
  fill((...entry) => entries.push(entry));
  return {
    size,
    rows: Int32Array.from(entries, (entry) => entry[0]),
    columns: Int32Array.from(entries, (entry) => entry[1]),
    values: Float64Array.from(entries, (entry) => entry[2]),
  };
}

function assembleKkt({ variableCount, rowCount, hessian, jacobian }: KktStructure, matrix: KktMatrix) {
  return assemble(variableCount + rowCount, (add) => {
    for (const [at, value] of matrix.primalDiagonal.entries()) add(at, at, value);
    for (const [at, value] of matrix.dualDiagonal.entries())
      add(variableCount + at, variableCount + at, -value);
    for (const [at, value] of matrix.hessian.entries()) add(hessian.rows[at], hessian.columns[at], value);
    for (const [at, value] of matrix.jacobian.entries()) {
      add(variableCount + jacobian.rows[at], jacobian.columns[at], value);
    }
  });
}

/** A Newton matrix from the middle of an optimal power flow. */
export async function gridMatrix(name: string): Promise<SymmetricMatrix> {
  const { model } = buildOpf(parseMatpower(await readFile(dataPath(`pglib/pglib_opf_${name}.m`))));
  let latest: SymmetricMatrix | undefined;
  await model.solve({
    maxIterations: ITERATION,
    kktSystem(structure) {
      const system = sparseKktSystem(structure);
      return {
        solve: (vector) => system.solve(vector),
        improve: () => system.improve(),
        factor(matrix) {
          latest = assembleKkt(structure, matrix);
          return system.factor(matrix);
        },
      };
    },
  });
  if (!latest) throw new Error(`${name} ended before its first factorization`);
  return latest;
}

/** The Laplacian of a square or cubic mesh, shifted to be indefinite. */
export function meshMatrix(side: number, dimensions: number): SymmetricMatrix {
  const size = side ** dimensions;
  return assemble(size, (add) => {
    for (let node = 0; node < size; node++) {
      add(node, node, 2 * dimensions - 0.1);
      for (let stride = 1; stride < size; stride *= side) {
        if (Math.floor(node / stride) % side > 0) add(node, node - stride, -1);
      }
    }
  });
}
