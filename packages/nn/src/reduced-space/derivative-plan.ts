import { threadsFor } from "@nadir/kernels";
import type { SparsePattern } from "@nadir/model";
import type { NetworkPoint } from "../evaluate/network-point.ts";
import type { Network } from "../graph/network.ts";
import { hessianBlocks, joinPatterns, type Patterns } from "../sparse-derivatives/patterns.ts";
import { PointDerivatives } from "../sparse-derivatives/point-derivatives.ts";
import { type Structure, savesWork } from "../sparse-derivatives/structure.ts";
import { PointLayout } from "./point-layout.ts";
import { TangentSweep } from "./tangent-sweep.ts";

/** A forward sweep at the evaluator's point, and the derivatives that follow from it. */
export type Tangents = Pick<TangentSweep, "sweep" | "readJacobian" | "readHessian">;

/** How a network's derivatives are computed and laid out. */
export interface DerivativePlan {
  /** The multiply-adds of a forward sweep. */
  readonly tangentWork: number;
  /** The same, in passes through the network. */
  readonly sweepPasses: number;
  /** Of a batch, or else 1. */
  readonly pointCount: number;
  /** Whether the tangents last from a Jacobian to a Hessian. They do not where points take turns in one memory. */
  readonly keepsTangents: boolean;
  /** Undefined if the derivatives are dense matrices. */
  readonly patterns: Patterns | undefined;
  /** Whether every entry of both derivatives may be nonzero. */
  readonly isFull: boolean;
  createTangents(): Tangents;
}

/** A multiply-add on sparse tangents takes as long as this many on dense ones. */
const SPARSE_COST = 3;

/** With this many multiply-adds for each unit, reading the weights once for all points matters more than the cache. */
const WIDE_LAYERS = 48;
/** The most numbers that the tangents of a whole batch may take. */
const MOST_KEPT = 2 ** 25;

/** Sparse tangents where there is structure, unless it is only that of a batch through wide layers. */
export function planDerivatives(
  network: Network,
  point: NetworkPoint,
  structure: Structure | undefined,
  name: string,
  threads?: number,
): DerivativePlan {
  const layout = new PointLayout(point.varying, network, structure?.points.length ?? 1);
  const units = unitCount(network);
  const isWide = multiplyAdds(network) >= WIDE_LAYERS * units && layout.rows * units <= MOST_KEPT;
  return structure && (!isWide || savesWork(structure.work, structure.denseWork))
    ? sparsePlan(network, point, structure, name)
    : densePlan(network, point, layout, threads);
}

function densePlan(
  network: Network,
  { evaluator }: NetworkPoint,
  layout: PointLayout,
  threads: number | undefined,
): DerivativePlan {
  const tangentWork = multiplyAdds(network) * layout.rows;
  return {
    tangentWork,
    sweepPasses: layout.rows,
    pointCount: layout.points.length,
    keepsTangents: true,
    patterns: layout.patterns(),
    isFull: layout.points.length === 1,
    createTangents: () => new TangentSweep(network, evaluator, layout, threadsFor(tangentWork, threads)),
  };
}

function sparsePlan(
  network: Network,
  { evaluator }: NetworkPoint,
  structure: Structure,
  name: string,
): DerivativePlan {
  const kinds = new Map(
    [...new Set(structure.points)].map((sparsity) => [
      sparsity,
      new PointDerivatives(sparsity, evaluator, name),
    ]),
  );
  const points = structure.points.map((sparsity) => kinds.get(sparsity) as PointDerivatives);
  const height = network.outputCount / points.length;
  const tangentWork = structure.points.reduce((total, point) => total + point.tangentWork, 0);
  const passWork = unitCount(network) + multiplyAdds(network);
  let hessian: SparsePattern | undefined;
  return {
    tangentWork,
    sweepPasses: (SPARSE_COST * tangentWork) / passWork,
    pointCount: points.length,
    keepsTangents: points.length === 1,
    patterns: {
      jacobian: joinPatterns(
        points.map(({ jacobianPattern: pattern, sparsity }) => ({
          pattern,
          height,
          width: sparsity.inputCount,
        })),
      ),
      hessian() {
        hessian ??= joinPatterns(
          points.map(({ hessianPattern: pattern, sparsity: { inputCount } }) => ({
            pattern,
            height: inputCount,
            width: inputCount,
          })),
        );
        return hessian;
      },
    },
    isFull: points.length === 1 && isFull(points[0], height),
    createTangents: () => ({
      sweep() {
        for (const kind of kinds.values()) kind.forget();
      },
      readJacobian(jacobian) {
        for (let point = 0, first = 0; point < points.length; point++) {
          points[point].readJacobian(point, jacobian.subarray(first));
          first += points[point].jacobianPattern.rows.length;
        }
      },
      readHessian(entries) {
        for (let point = 0, first = 0; point < points.length; point++) {
          const block = points[point].hessian(point);
          entries.set(block, first);
          first += block.length;
        }
      },
    }),
  };
}

function isFull({ sparsity, jacobianPattern }: PointDerivatives, outputCount: number): boolean {
  const { inputCount, members } = sparsity;
  return (
    jacobianPattern.rows.length === outputCount * inputCount &&
    hessianBlocks(sparsity).some((support) => members[support].length === inputCount)
  );
}

function unitCount({ nodes }: Network): number {
  return nodes.reduce((total, { size }) => total + size, 0);
}

/** Of one pass through the dense layers. Unlike the parameter count, this counts each use of a weight. */
function multiplyAdds({ nodes }: Network): number {
  return nodes.reduce(
    (total, node) => total + (node.kind === "dense" ? node.matrix.values.length * node.repeats : 0),
    0,
  );
}
