/** A sparse pattern by rows, without duplicates. */
export interface MergedEntries {
  /** Row r holds the entries from start[r] up to start[r + 1]. */
  readonly start: Int32Array;
  readonly columns: Int32Array;
  /** The entry that each given pair went to. */
  readonly positions: Int32Array;
}

/** Groups (row, column) pairs by row and merges equal ones, in linear time. Columns stay unsorted. */
export function mergeEntries(
  rows: Int32Array,
  columns: Int32Array,
  rowCount: number,
  columnCount: number,
): MergedEntries {
  const start = countRows(rows, rowCount);
  const order = sortByRow(rows, start.slice());
  const positions = new Int32Array(rows.length);
  const merged = new Int32Array(rows.length);
  const latest = new Int32Array(columnCount).fill(-1);
  let count = 0;
  for (let row = 0, at = 0; row < rowCount; row++) {
    const first = count;
    for (const end = start[row + 1]; at < end; at++) {
      const pair = order[at];
      const column = columns[pair];
      if (latest[column] < first) {
        latest[column] = count;
        merged[count++] = column;
      }
      positions[pair] = latest[column];
    }
    start[row + 1] = count;
  }
  return { start, columns: merged.subarray(0, count), positions };
}

function countRows(rows: Int32Array, rowCount: number): Int32Array {
  const start = new Int32Array(rowCount + 1);
  for (let pair = 0; pair < rows.length; pair++) start[rows[pair] + 1]++;
  for (let row = 0; row < rowCount; row++) start[row + 1] += start[row];
  return start;
}

function sortByRow(rows: Int32Array, next: Int32Array): Int32Array {
  const order = new Int32Array(rows.length);
  for (let pair = 0; pair < rows.length; pair++) order[next[rows[pair]]++] = pair;
  return order;
}
