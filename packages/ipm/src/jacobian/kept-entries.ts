import type { Arena } from "../memory/arena.ts";
import type { Pattern } from "../program/check-program.ts";
import type { BlockSource } from "./dense-blocks.ts";

/** Some entries of a pattern, each with its position in the array of all values. */
export interface KeptEntries extends Pattern {
  readonly sources: Int32Array;
}

/** The entries that lie in no dropped row or column, and in none of the blocks. */
export function keepEntries(
  arena: Arena,
  pattern: Pattern,
  dropsRow: Uint8Array,
  dropsColumn: Uint8Array,
  blocks: readonly BlockSource[] = [],
): KeptEntries {
  const most = blocks.reduce(
    (left, { height, offsets }) => left - height * offsets.length,
    pattern.rows.length,
  );
  const sources = arena.integers(most);
  const rows = arena.integers(most);
  const columns = arena.integers(most);
  let count = 0;
  const list = (from: number, to: number): void => {
    rows.set(pattern.rows.subarray(from, to), count);
    columns.set(pattern.columns.subarray(from, to), count);
    arena.loops.countFrom(sources.subarray(count, count + to - from), from);
    count += to - from;
  };
  let done = 0;
  for (const block of blocks) {
    list(done, block.start);
    const gaps = gapsOf(block);
    done = block.start + block.height * block.stride;
    for (let line = block.start; line < done; line += block.stride) {
      for (const gap of gaps) {
        rows[count] = pattern.rows[line + gap];
        columns[count] = pattern.columns[line + gap];
        sources[count++] = line + gap;
      }
    }
  }
  list(done, pattern.rows.length);
  if (dropsRow.includes(1) || dropsColumn.includes(1)) {
    count = arena.loops.dropEntries(
      rows,
      columns,
      sources,
      arena.copyIntegers(dropsRow),
      arena.copyIntegers(dropsColumn),
    );
  }
  return {
    rows: rows.subarray(0, count),
    columns: columns.subarray(0, count),
    sources: sources.subarray(0, count),
  };
}

/** The offsets in each of a block's rows that are no part of it. */
function gapsOf({ stride, offsets }: BlockSource): number[] {
  const gaps: number[] = [];
  for (let offset = 0; offset < stride; offset++) {
    if (offsets[offset - gaps.length] !== offset) gaps.push(offset);
  }
  return gaps;
}
