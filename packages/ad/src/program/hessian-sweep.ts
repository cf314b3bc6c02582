import type { Completion } from "../expression/call.ts";
import type { ElementGroup, GroupDerivatives } from "../shapes/element-group.ts";
import type { Loop } from "../shapes/routine.ts";
import { type MergedEntries, mergeEntries } from "../support/merge-entries.ts";
import { after, sequence } from "../support/sequence.ts";
import { checkSize } from "../support/size-limit.ts";
import type { GradientSweep } from "./gradient-sweep.ts";
import { IndexedEntries, IndirectCurvature } from "./indirect-curvature.ts";
import type { OperatorBlock } from "./operator-block.ts";
import type { SparsePattern, System } from "./system.ts";

/**
 * The Lagrangian's Hessian: each element's and operator's own second derivatives, weighted by its adjoint.
 * Those by two variables are entries as they stand; the others go through the intermediates' gradients.
 */
export class HessianSweep {
  readonly pattern: SparsePattern;
  private readonly system: System;
  private readonly gradients: GradientSweep;
  private readonly loops: Loop[] = [];
  private readonly adjoints: Float64Array;
  /** Second derivatives by two variables, then by an intermediate, then each operator's dense block. */
  private readonly weights: Float64Array;
  private readonly directCount: number;
  private readonly curved: { readonly block: OperatorBlock; readonly offset: number }[] = [];
  private readonly indirect: IndirectCurvature | undefined;

  constructor(system: System, gradients: GradientSweep) {
    const { variableCount, firstRow } = system;
    this.system = system;
    this.gradients = gradients;
    this.adjoints = new Float64Array(system.firstParameter);
    const matters = findInfluential(system, gradients);
    const merged = this.bindElements(matters);
    this.directCount = merged.start[variableCount];

    const couplings = new IndexedEntries();
    for (let row = variableCount; row < firstRow; row++) {
      for (let entry = merged.start[row]; entry < merged.start[row + 1]; entry++) {
        couplings.addSymmetric(row, merged.columns[entry], entry);
      }
    }
    let offset = merged.columns.length;
    for (const block of system.blocks) {
      if (block.operator.linear || !matters[block.firstInput]) continue;
      checkSize("Hessian", offset + block.operator.inputCount ** 2);
      this.coupleInputs(block, offset, couplings);
      this.curved.push({ block, offset });
      offset += block.operator.inputCount ** 2;
    }
    this.weights = new Float64Array(offset);
    if (couplings.rows.length > 0)
      this.indirect = new IndirectCurvature(gradients, couplings, merged, variableCount);
    this.pattern = this.listEntries(merged);
  }

  /** Needs the values and gradients at the current point. */
  write(objectiveWeight: number, multipliers: Float64Array, hessian: Float64Array): Completion {
    const { groups, values, firstRow } = this.system;
    const { adjoints, weights, curved, loops } = this;
    adjoints.fill(0, 0, firstRow).set(multipliers, firstRow);
    adjoints[adjoints.length - 1] = objectiveWeight;
    this.gradients.pullBack(adjoints);
    weights.fill(0);
    for (let at = 0; at < loops.length; at++)
      loops[at](0, groups[at].owners.length, values, weights, adjoints);
    return after(
      sequence(curved.length, (at) => curved[at].block.writeHessian(adjoints, weights, curved[at].offset)),
      () => {
        hessian.fill(0, this.directCount).set(weights.subarray(0, this.directCount));
        this.indirect?.addTo(hessian, weights);
      },
    );
  }

  /** Merges the elements' entries into a lower triangle over the quantities. */
  private bindElements(matters: Uint8Array): MergedEntries {
    const { groups, firstRow } = this.system;
    const hessians = groups.map((group) => group.hessian());
    const starts = [0];
    for (const [at, group] of groups.entries())
      starts.push(starts[at] + group.owners.length * hessians[at].rowSlots.length);
    checkSize("Hessian", starts[groups.length]);
    // An element without influence always has weight zero. Its pairs stay in a spare row that nothing reads.
    const rows = new Int32Array(starts[groups.length]).fill(firstRow);
    const columns = new Int32Array(rows.length);
    for (const [at, group] of groups.entries())
      listPairs(group, hessians[at], matters, rows, columns, starts[at]);
    const merged = mergeEntries(rows, columns, firstRow + 1, firstRow + 1);
    for (const [at, hessian] of hessians.entries()) {
      this.loops.push(hessian.bind(merged.positions.subarray(starts[at], starts[at + 1])));
    }
    return merged;
  }

  private coupleInputs(
    { firstInput, operator }: OperatorBlock,
    offset: number,
    couplings: IndexedEntries,
  ): void {
    const { begin, end } = this.gradients.pattern;
    const varies = (input: number) => end[firstInput + input] > begin[firstInput + input];
    for (let row = 0; row < operator.inputCount; row++) {
      if (!varies(row)) continue;
      for (let column = 0; column <= row; column++) {
        const source = offset + row * operator.inputCount + column;
        if (varies(column)) couplings.addSymmetric(firstInput + row, firstInput + column, source);
      }
    }
  }

  private listEntries(merged: MergedEntries): SparsePattern {
    const { directCount, indirect } = this;
    const rows = new Int32Array(directCount + (indirect?.newRows.length ?? 0));
    const columns = new Int32Array(rows.length);
    for (let row = 0, entry = 0; entry < directCount; row++) {
      while (entry < merged.start[row + 1]) rows[entry++] = row;
    }
    columns.set(merged.columns.subarray(0, directCount));
    if (indirect) {
      rows.set(indirect.newRows.view(), directCount);
      columns.set(indirect.newColumns.view(), directCount);
    }
    return { rows, columns };
  }
}

/** 1 for each quantity that some row has a derivative by; one that only feeds comparisons has none. */
function findInfluential(
  { firstRow, firstParameter }: System,
  { direct, pattern }: GradientSweep,
): Uint8Array {
  const matters = new Uint8Array(firstParameter).fill(1, firstRow);
  for (const item of pattern.chained.toReversed()) {
    if (typeof item !== "number") {
      if (matters.subarray(item.firstOutput, item.end).includes(1))
        matters.fill(1, item.firstInput, item.firstOutput);
    } else if (matters[item]) {
      for (let entry = direct.start[item]; entry < direct.start[item + 1]; entry++)
        matters[direct.sources[entry]] = 1;
    }
  }
  return matters;
}

function listPairs(
  { owners, slots, slotCount }: ElementGroup,
  { rowSlots, columnSlots }: GroupDerivatives,
  matters: Uint8Array,
  rows: Int32Array,
  columns: Int32Array,
  from: number,
): void {
  for (let element = 0; element < owners.length; element++) {
    if (!matters[owners[element]]) continue;
    for (let entry = 0, pair = from + element * rowSlots.length; entry < rowSlots.length; entry++, pair++) {
      const a = slots[element * slotCount + rowSlots[entry]];
      const b = slots[element * slotCount + columnSlots[entry]];
      rows[pair] = Math.max(a, b);
      columns[pair] = Math.min(a, b);
    }
  }
}
