import type { Completion } from "../expression/call.ts";
import { times } from "../functions/special-functions.ts";
import type { Parts } from "../graph/split-definitions.ts";
import { after, sequence } from "../support/sequence.ts";
import { type DirectPartials, directPartials } from "./direct-partials.ts";
import { type GradientPattern, gradientPattern } from "./gradient-pattern.ts";
import type { OperatorBlock } from "./operator-block.ts";
import type { SparsePattern, System } from "./system.ts";

/** The sparse gradients of all quantities, carried forward through the intermediates. */
export class GradientSweep {
  readonly direct: DirectPartials;
  readonly pattern: GradientPattern;
  readonly entries: Float64Array;
  readonly jacobianPattern: SparsePattern;
  private readonly system: System;
  /** The Jacobian as stretches of `entries`: a beginning and an end for each. */
  private readonly stretches: number[] = [];
  /** By variable: its place in the gradient being summed. */
  private readonly place: Int32Array;

  constructor(system: System, linear: Parts["linear"]) {
    this.system = system;
    this.direct = directPartials(system, linear);
    this.pattern = gradientPattern(system, this.direct);
    const directCount = this.direct.sources.length;
    this.entries = new Float64Array(this.pattern.columns.length).fill(
      1,
      directCount,
      directCount + system.variableCount,
    );
    this.place = new Int32Array(system.variableCount);
    this.jacobianPattern = this.listJacobian();
  }

  /** Needs the values at the current point. */
  update(): Completion {
    const { blocks } = this.system;
    return after(
      sequence(blocks.length, (block) => blocks[block].updateJacobian()),
      () => {
        this.direct.write(this.entries);
        for (const item of this.pattern.chained) {
          if (typeof item === "number") this.chainQuantity(item);
          else this.chainBlock(item);
        }
      },
    );
  }

  read(gradient: Float64Array, jacobian: Float64Array): void {
    const { begin, end, columns } = this.pattern;
    const objective = this.system.firstParameter - 1;
    gradient.fill(0);
    for (let entry = begin[objective]; entry < end[objective]; entry++)
      gradient[columns[entry]] = this.entries[entry];
    this.gather(this.entries, jacobian);
  }

  /** Turns the rows' weights into the derivative of their weighted sum by each intermediate. */
  pullBack(adjoints: Float64Array): void {
    const { start, sources } = this.direct;
    const { chained } = this.pattern;
    for (let at = chained.length - 1; at >= 0; at--) {
      const item = chained[at];
      if (typeof item !== "number") item.pullBack(adjoints);
      else {
        for (let entry = start[item]; entry < start[item + 1]; entry++) {
          adjoints[sources[entry]] += times(adjoints[item], this.entries[entry]);
        }
      }
    }
  }

  private listJacobian(): SparsePattern {
    const { firstRow, firstParameter } = this.system;
    const { begin, end } = this.pattern;
    const { stretches } = this;
    let count = 0;
    for (let row = firstRow; row < firstParameter - 1; row++) {
      if (count > 0 && stretches[stretches.length - 1] === begin[row])
        stretches[stretches.length - 1] = end[row];
      else stretches.push(begin[row], end[row]);
      count += end[row] - begin[row];
    }
    const rows = new Int32Array(count);
    for (let row = firstRow, next = 0; next < count; row++) {
      for (let entry = begin[row]; entry < end[row]; entry++) rows[next++] = row - firstRow;
    }
    const columns = new Int32Array(count);
    this.gather(this.pattern.columns, columns);
    return { rows, columns };
  }

  private gather<Entries extends Int32Array | Float64Array>(byEntry: Entries, target: Entries): void {
    for (let at = 0, next = 0; at < this.stretches.length; at += 2) {
      const stretch = byEntry.subarray(this.stretches[at], this.stretches[at + 1]);
      target.set(stretch, next);
      next += stretch.length;
    }
  }

  private chainQuantity(quantity: number): void {
    const { start, sources } = this.direct;
    const first = this.prepare(quantity, quantity);
    for (let entry = start[quantity]; entry < start[quantity + 1]; entry++) {
      this.addGradient(first, this.entries[entry], sources[entry]);
    }
  }

  private chainBlock({ firstInput, firstOutput, end, jacobian }: OperatorBlock): void {
    this.prepare(firstOutput, end - 1);
    for (let output = firstOutput, at = 0; output < end; output++) {
      const first = this.pattern.begin[output];
      for (let input = firstInput; input < firstOutput; input++)
        this.addGradient(first, jacobian[at++], input);
    }
  }

  /** Clears the gradients of consecutive quantities that have the same columns, and returns their first entry. */
  private prepare(first: number, last: number): number {
    const { begin, end, columns } = this.pattern;
    for (let entry = begin[first]; entry < end[first]; entry++)
      this.place[columns[entry]] = entry - begin[first];
    this.entries.fill(0, begin[first], end[last]);
    return begin[first];
  }

  private addGradient(first: number, factor: number, source: number): void {
    const { entries, place } = this;
    const { begin, end, columns } = this.pattern;
    for (let entry = begin[source], last = end[source]; entry < last; entry++) {
      entries[first + place[columns[entry]]] += times(factor, entries[entry]);
    }
  }
}
