import { Workspace } from "@nadir/kernels";
import type { NetworkEvaluator } from "../evaluate/network-evaluator.ts";
import type { Network, NetworkNode } from "../graph/network.ts";
import { addSparseProduct } from "../graph/sparse-matrix.ts";
import { findAffine } from "../sparse-derivatives/sparsity.ts";
import { type Block, scaleColumns } from "./block.ts";
import { denseProduct, panelLength } from "./dense-product.ts";
import type { PointLayout } from "./point-layout.ts";

/** Each node's derivatives in the varying inputs: a matrix T with a row for each input of a point, and a column for each unit. */
export class TangentSweep {
  readonly #nodes: readonly NetworkNode[];
  readonly #evaluator: NetworkEvaluator;
  readonly #layout: PointLayout;
  readonly #workspace: Workspace;
  readonly #tangents: readonly Block[];
  /** Holds a panel of weights during a sweep, and scaled tangents during a Hessian. */
  readonly #scratch: Block;
  readonly #negatedHessians: Block;
  readonly #ones: Float64Array;
  /** For the nodes whose tangents depend on the point, in order. */
  readonly #steps: (() => void)[] = [];

  constructor({ nodes }: Network, evaluator: NetworkEvaluator, layout: PointLayout, threads: number) {
    const count = layout.rows;
    const widest = nodes.reduce((most, { size }) => Math.max(most, size), 0);
    const panel = nodes.reduce(
      (most, node) => Math.max(most, node.kind === "dense" ? panelLength(node) : 0),
      0,
    );
    const lengths = [
      Math.max(panel, count * widest),
      layout.points.length * count * count,
      ...nodes.map(({ size }) => count * size),
    ];
    // With room for each block's padding the memory never grows, and the views stay valid.
    const workspace = new Workspace({
      reserve: lengths.reduce((total, length) => total + 8 * (length + 1), 0),
      threads,
    });
    [this.#scratch, this.#negatedHessians, ...this.#tangents] = lengths.map((length) => {
      const address = workspace.allocateF64(length);
      return { address, values: workspace.f64(address, length) };
    });
    this.#nodes = nodes;
    this.#evaluator = evaluator;
    this.#layout = layout;
    this.#workspace = workspace;
    this.#ones = new Float64Array(widest).fill(1);

    layout.seed(this.#tangents[0].values);
    const affine = findAffine(nodes);
    for (const index of nodes.keys()) {
      const step = this.#prepare(index);
      if (affine[index]) step();
      else this.#steps.push(step);
    }
  }

  /** Computes the tangents at the evaluator's point. */
  sweep(): void {
    for (const step of this.#steps) step();
  }

  readJacobian(jacobian: Float64Array): void {
    this.#layout.readJacobian(this.#tangents[this.#nodes.length - 1].values, jacobian);
  }

  /** Σ T·diag(adjoint ∘ σ″)·Tᵀ over the functions, and both cross terms of each product, at the evaluator's adjoints. */
  readHessian(hessian: Float64Array): void {
    const blocks = this.#negatedHessians.values.fill(0);
    for (let index = 1; index < this.#nodes.length; index++) {
      const node = this.#nodes[index];
      if (node.kind === "elementwise") {
        this.#addCurvature(node.inputs[0], this.#evaluator.curvatures(index), node.inputs[0]);
      } else if (node.kind === "product") {
        const adjoint = this.#evaluator.adjoints[index];
        this.#addCurvature(node.inputs[0], adjoint, node.inputs[1]);
        this.#addCurvature(node.inputs[1], adjoint, node.inputs[0]);
      }
    }
    const { rows } = this.#layout;
    for (let row = 0; row * rows < blocks.length; row++) mirrorRow(blocks, row, rows);
    this.#layout.readHessian(blocks, hessian);
  }

  #addCurvature(left: number, factors: Float64Array, right: number): void {
    const { rows, points } = this.#layout;
    const { size } = this.#nodes[left];
    const width = size / points.length;
    const { updateLowerRowMajor } = this.#workspace.kernels;
    scaleColumns(this.#tangents[left].values, factors, size, this.#scratch.values);
    for (let point = 0; point < points.length; point++) {
      const scaled = this.#scratch.address + 8 * point * width;
      const plain = this.#tangents[right].address + 8 * point * width;
      const block = this.#negatedHessians.address + 8 * point * rows * rows;
      updateLowerRowMajor(rows, rows, width, scaled, size, plain, size, block, rows);
    }
  }

  /** The function that computes a node's tangents from those of its inputs. */
  #prepare(index: number): () => void {
    const node = this.#nodes[index];
    const count = this.#layout.rows;
    const evaluator = this.#evaluator;
    const { size } = node;
    const target = this.#tangents[index];
    const [left, right] = node.inputs.map((input) => this.#tangents[input]);
    switch (node.kind) {
      case "input":
        return () => {};
      case "dense":
        return denseProduct(this.#workspace, node, {
          count,
          source: left.address,
          target: target.address,
          panel: this.#scratch.address,
        });
      case "sparse": {
        const [sources, targets] = [rowsOf(left.values, count), rowsOf(target.values, count)];
        return () => {
          target.values.fill(0);
          for (let row = 0; row < count; row++) addSparseProduct(node.matrix, sources[row], targets[row]);
        };
      }
      case "sum":
        return () => {
          target.values.set(left.values);
          scaleColumns(right.values, this.#ones, size, target.values, true);
        };
      case "product":
        return () => {
          scaleColumns(left.values, evaluator.values[node.inputs[1]], size, target.values);
          scaleColumns(right.values, evaluator.values[node.inputs[0]], size, target.values, true);
        };
      case "elementwise":
        return () => scaleColumns(left.values, evaluator.slopes(index), size, target.values);
    }
  }
}

function rowsOf(values: Float64Array, count: number): Float64Array[] {
  const width = values.length / count;
  return Array.from({ length: count }, (_, row) => values.subarray(row * width, (row + 1) * width));
}

/** Negates a row of a lower triangle into both triangles, among square blocks that stand one below another. */
function mirrorRow(blocks: Float64Array, row: number, size: number): void {
  const diagonal = row % size;
  for (let column = 0; column <= diagonal; column++) {
    const value = 0 - blocks[row * size + column];
    blocks[row * size + column] = value;
    blocks[(row - diagonal + column) * size + diagonal] = value;
  }
}
