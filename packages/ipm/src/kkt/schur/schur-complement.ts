import { threadsFor, Workspace } from "@nadir/kernels";
import type { Inertia, KktMatrix, KktStructure, KktSystem } from "../kkt-system.ts";
import { sparseKktSystem } from "../sparse-kkt-system.ts";
import { EliminatedBlock } from "./eliminated-block.ts";
import { KEPT } from "./partition.ts";
import type { Plan } from "./plan-blocks.ts";

/** The KKT system of the kept variables and rows. It takes the dual diagonal of eliminated rows to be zero. */
export class SchurComplement {
  private readonly plan: Plan;
  private readonly system: KktSystem;
  private readonly matrix: KktMatrix;
  private readonly parts: readonly {
    block: EliminatedBlock;
    triangle: Float64Array;
    readers: Float64Array;
  }[];
  private readonly variables: Int32Array;
  private readonly rows: Int32Array;
  /** The kept variables and rows, as positions in a right-hand side. */
  private readonly positions: Int32Array;
  private readonly vector: Float64Array;

  constructor(structure: KktStructure, plan: Plan) {
    const variables = numberKept(plan.blockOfVariable);
    const rows = numberKept(plan.blockOfRow);
    const hessian = new PatternBuilder(variables.numbers, variables.numbers);
    const jacobian = new PatternBuilder(rows.numbers, variables.numbers);
    hessian.addEntries(structure.hessian, plan.keptHessian);
    jacobian.addEntries(plan.keptJacobian, plan.keptJacobian.rows.keys());
    const ends = [[hessian.count, jacobian.count]];
    for (const { inputs, readers } of plan.blocks) {
      for (const [at, input] of inputs.entries()) hessian.addRow(input, inputs.slice(at));
      for (const reader of readers) jacobian.addRow(reader, inputs);
      ends.push([hessian.count, jacobian.count]);
    }
    this.plan = plan;
    this.variables = variables.kept;
    this.rows = rows.kept;
    this.positions = Int32Array.from([
      ...this.variables,
      ...this.rows.map((row) => structure.variableCount + row),
    ]);
    this.vector = new Float64Array(this.positions.length);
    const { variableBlocks } = structure;
    this.system = sparseKktSystem({
      variableCount: this.variables.length,
      rowCount: this.rows.length,
      hessian: hessian.build(),
      jacobian: jacobian.build(),
      variableBlocks: variableBlocks && this.variables.map((variable) => variableBlocks[variable]),
      ordering: structure.ordering,
      threads: structure.threads,
    });
    this.matrix = {
      hessian: new Float64Array(hessian.count),
      jacobian: new Float64Array(jacobian.count),
      primalDiagonal: new Float64Array(this.variables.length),
      dualDiagonal: new Float64Array(this.rows.length),
    };
    const reserve = plan.blocks.reduce((bytes, block) => bytes + 8 * EliminatedBlock.storage(block), 0);
    const work = plan.blocks.reduce((most, block) => Math.max(most, EliminatedBlock.work(block)), 0);
    const workspace = new Workspace({ reserve, threads: threadsFor(work, structure.threads) });
    this.parts = plan.blocks.map((block, at) => ({
      block: new EliminatedBlock(block, structure.variableCount, workspace),
      triangle: this.matrix.hessian.subarray(ends[at][0], ends[at + 1][0]),
      readers: this.matrix.jacobian.subarray(ends[at][1], ends[at + 1][1]),
    }));
  }

  /** The inertia of the whole matrix; undefined if a block has a zero pivot or overflows. */
  factor(whole: KktMatrix): Inertia | undefined {
    const { matrix, plan } = this;
    if (!this.parts.every(({ block, triangle, readers }) => block.load(whole, triangle, readers)))
      return undefined;
    gather(whole.hessian, plan.keptHessian, matrix.hessian);
    gather(whole.jacobian, plan.keptJacobian.sources, matrix.jacobian);
    gather(whole.primalDiagonal, this.variables, matrix.primalDiagonal);
    gather(whole.dualDiagonal, this.rows, matrix.dualDiagonal);
    const { positive, negative, zero } = this.system.factor(matrix);
    // [H Aᵀ; A 0] with a regular A has as many eigenvalues of each sign as A has rows, whatever H is.
    const eliminated = whole.dualDiagonal.length - this.rows.length;
    return { positive: positive + eliminated, negative: negative + eliminated, zero };
  }

  solve(whole: Float64Array): void {
    const { positions, vector } = this;
    for (const { block } of this.parts) block.condense(whole);
    gather(whole, positions, vector);
    this.system.solve(vector);
    for (let at = 0; at < positions.length; at++) whole[positions[at]] = vector[at];
    for (const { block } of this.parts) block.recover(whole);
  }

  improve(): boolean {
    return this.system.improve();
  }
}

/** Takes entries in the whole system's numbering, and lists them in that of the kept one. */
class PatternBuilder {
  private readonly rows: number[] = [];
  private readonly columns: number[] = [];
  private readonly rowNumbers: Int32Array;
  private readonly columnNumbers: Int32Array;

  constructor(rowNumbers: Int32Array, columnNumbers: Int32Array) {
    this.rowNumbers = rowNumbers;
    this.columnNumbers = columnNumbers;
  }

  get count(): number {
    return this.rows.length;
  }

  addEntries({ rows, columns }: KktStructure["jacobian"], entries: Iterable<number>): void {
    for (const entry of entries) this.addRow(rows[entry], [columns[entry]]);
  }

  addRow(row: number, columns: readonly number[]): void {
    for (const column of columns) {
      this.rows.push(this.rowNumbers[row]);
      this.columns.push(this.columnNumbers[column]);
    }
  }

  build(): KktStructure["jacobian"] {
    return { rows: Int32Array.from(this.rows), columns: Int32Array.from(this.columns) };
  }
}

function numberKept(blockOf: Int32Array): { kept: Int32Array; numbers: Int32Array } {
  const kept: number[] = [];
  const numbers = blockOf.map((block, index) => (block === KEPT ? kept.push(index) - 1 : KEPT));
  return { kept: Int32Array.from(kept), numbers };
}

function gather(source: Float64Array, indices: Int32Array, target: Float64Array): void {
  for (let at = 0; at < indices.length; at++) target[at] = source[indices[at]];
}
