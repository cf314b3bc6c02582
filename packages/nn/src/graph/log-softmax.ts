import type { NetworkBuilder } from "./network-builder.ts";
import { type SparseMatrix, transposeSparse, uniformRows } from "./sparse-matrix.ts";

/** Subtracts from each value its group's log Σ eˣ, found by halving the groups until one value is left of each. */
export function addLogSoftmax(
  builder: NetworkBuilder,
  input: number,
  groups: Int32Array,
  width: number,
): number {
  const groupCount = groups.length / width;
  let totals = input;
  let members = groups;
  for (let left = width; left > 1; left = Math.ceil(left / 2)) {
    totals = mergePairs(builder, totals, members, left);
    members = new Int32Array(groupCount * Math.ceil(left / 2)).map((_, index) => index);
  }
  const totalOf = new Int32Array(groups.length);
  for (const [index, position] of groups.entries()) totalOf[position] = members[Math.floor(index / width)];
  const negation = uniformRows(groupCount, 1, totalOf, new Float64Array(groups.length).fill(-1));
  return builder.binary("sum", input, builder.sparse(totals, negation));
}

/** log(eᵃ + eᵇ) = a + softplus(b − a) for each pair of neighbours. An odd last member is passed on. */
function mergePairs(builder: NetworkBuilder, input: number, members: Int32Array, width: number): number {
  const firsts: number[] = [];
  const pairs: number[] = [];
  const places: number[] = [];
  for (let start = 0; start < members.length; start += width) {
    for (let at = start; at < start + width; at += 2) {
      if (at + 1 < start + width) {
        pairs.push(members[at], members[at + 1]);
        places.push(firsts.length);
      }
      firsts.push(members[at]);
    }
  }
  const pick = (count: number, columns: number[]): SparseMatrix =>
    uniformRows(count, 1, Int32Array.from(columns));
  const signs = Float64Array.from(pairs, (_, index) => (index % 2 === 0 ? -1 : 1));
  const differences = builder.sparse(input, uniformRows(members.length, 2, Int32Array.from(pairs), signs));
  const gains = builder.elementwise("softplus", differences);
  const placed =
    width % 2 === 0 ? gains : builder.sparse(gains, transposeSparse(pick(firsts.length, places)));
  return builder.binary("sum", builder.sparse(input, pick(members.length, firsts)), placed);
}
