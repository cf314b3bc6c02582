import { IntList } from "../support/int-list.ts";
import { checkSize } from "../support/size-limit.ts";
import type { DirectPartials } from "./direct-partials.ts";
import type { OperatorBlock } from "./operator-block.ts";
import type { System } from "./system.ts";

/**
 * Where each quantity's gradient by the variables is stored: the entries from begin[q] up to end[q].
 * The direct partials come first, and are the gradient of a quantity that reads only variables.
 */
export interface GradientPattern {
  readonly begin: Int32Array;
  readonly end: Int32Array;
  readonly columns: Int32Array;
  /** The quantities and calls whose gradients need the chain rule, each after those that it reads. */
  readonly chained: readonly (number | OperatorBlock)[];
}

export function gradientPattern(system: System, { start, sources }: DirectPartials): GradientPattern {
  const { variableCount, firstRow, firstParameter, blocks } = system;
  const begin = start.slice(0, firstParameter);
  const end = start.slice(1);
  const chained: (number | OperatorBlock)[] = [];
  if (firstRow === variableCount) return { begin, end, columns: sources, chained };

  const columns = new IntList();
  columns.reserve(sources.length + variableCount);
  columns.data.set(sources);
  columns.length = sources.length;
  for (let variable = 0; variable < variableCount; variable++) {
    begin[variable] = columns.length;
    columns.push(variable);
    end[variable] = columns.length;
  }
  const takenBy = new Int32Array(variableCount).fill(-1);
  const unite = (quantity: number, parts: ArrayLike<number>) => {
    begin[quantity] = columns.length;
    for (let at = 0; at < parts.length; at++) {
      for (let entry = begin[parts[at]]; entry < end[parts[at]]; entry++) {
        const column = columns.data[entry];
        if (takenBy[column] !== quantity) columns.push(column);
        takenBy[column] = quantity;
      }
    }
    end[quantity] = columns.length;
    checkSize("Jacobian", columns.length);
  };

  for (let quantity = variableCount, next = 0; quantity < firstParameter; quantity++) {
    if (next < blocks.length && quantity === blocks[next].firstOutput) {
      const block = blocks[next++];
      unite(
        quantity,
        Array.from({ length: quantity - block.firstInput }, (_, at) => block.firstInput + at),
      );
      // All outputs of a call have the same columns in the same order.
      const shared = columns.data.slice(begin[quantity], end[quantity]);
      checkSize("Jacobian", columns.length + shared.length * (block.end - quantity));
      for (let output = quantity + 1; output < block.end; output++) {
        columns.reserve(shared.length);
        columns.data.set(shared, columns.length);
        begin[output] = columns.length;
        end[output] = columns.length += shared.length;
      }
      chained.push(block);
    } else if (reaches(sources, start[quantity], start[quantity + 1], variableCount)) {
      unite(quantity, sources.subarray(start[quantity], start[quantity + 1]));
      chained.push(quantity);
    }
  }
  return { begin, end, columns: columns.view(), chained };
}

function reaches(sources: Int32Array, from: number, to: number, least: number): boolean {
  for (let entry = from; entry < to; entry++) if (sources[entry] >= least) return true;
  return false;
}
