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
  let next = 0;
  for (let term = 0; term < coefficients.length; term++) {
    if (linear.sources[term] >= firstParameter) continue;
    owners[next] = linear.owners[term];
    sources[next] = linear.sources[term];
    coefficients[next++] = linear.coefficients[term];
  }
  const linearCount = next;
  for (const group of groups) next = listPairs(group, owners, sources, next);
  const { start, columns, positions } = mergeEntries(
    owners.subarray(0, next),
    sources,
    firstParameter,
    firstParameter,
  );

  const constantPart = new Float64Array(columns.length);
  for (let term = 0; term < linearCount; term++) constantPart[positions[term]] += coefficients[term];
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
