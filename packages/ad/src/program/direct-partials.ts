import type { Parts } from "../graph/split-definitions.ts";
import type { ElementGroup } from "../shapes/element-group.ts";
import { mergeEntries } from "../support/merge-entries.ts";
import type { System } from "./system.ts";

/** The derivative of each defined quantity by the variables and intermediates that it reads directly. */
export interface DirectPartials {
  /** Quantity q has the entries from start[q] up to start[q + 1]. */
  readonly start: Int32Array;
  readonly sources: Int32Array;
  /** Writes the entries at the current point to the beginning of `entries`. */
  write(entries: Float64Array): void;
}

export function directPartials(
  { groups, values, firstParameter }: System,
  linear: Parts["linear"],
): DirectPartials {
  const count = groups.reduce((total, group) => total + pairCount(group), linear.owners.length);
  const owners = new Int32Array(count);
  const sources = new Int32Array(count);
  const coefficients = new Float64Array(linear.owners.length);
  const linearCount = listLinear(linear, firstParameter, { owners, sources, coefficients });
  let next = linearCount;
  for (const group of groups) next = listPairs(group, owners, sources, next);
  const { start, columns, positions } = mergeEntries(
    owners.subarray(0, next),
    sources,
    firstParameter,
    firstParameter,
  );

  const constantPart = sumAt(positions, coefficients.subarray(0, linearCount), columns.length);
  next = linearCount;
  const loops = groups.map((group) => {
    next += pairCount(group);
    return group.gradient.bind(positions.subarray(next - pairCount(group), next));
  });
  return {
    start,
    sources: columns,
    write(entries) {
      entries.set(constantPart);
      for (let at = 0; at < loops.length; at++)
        loops[at](0, groups[at].owners.length, values, entries, values);
    },
  };
}

/** Copies the terms whose source varies, and returns their count. */
function listLinear(all: Parts["linear"], firstParameter: number, kept: Parts["linear"]): number {
  let count = 0;
  for (let term = 0; term < all.sources.length; term++) {
    if (all.sources[term] >= firstParameter) continue;
    kept.owners[count] = all.owners[term];
    kept.sources[count] = all.sources[term];
    kept.coefficients[count++] = all.coefficients[term];
  }
  return count;
}

function sumAt(positions: Int32Array, terms: Float64Array, length: number): Float64Array {
  const sums = new Float64Array(length);
  for (let term = 0; term < terms.length; term++) sums[positions[term]] += terms[term];
  return sums;
}

function pairCount(group: ElementGroup): number {
  return group.owners.length * group.gradient.rowSlots.length;
}

function listPairs(group: ElementGroup, owners: Int32Array, sources: Int32Array, from: number): number {
  const { slots, slotCount, gradient } = group;
  let next = from;
  for (let element = 0; element < group.owners.length; element++) {
    for (let entry = 0; entry < gradient.rowSlots.length; entry++) {
      owners[next] = group.owners[element];
      sources[next++] = slots[element * slotCount + gradient.rowSlots[entry]];
    }
  }
  return next;
}
