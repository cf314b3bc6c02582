import { Integers } from "@nadir/kernels/assembly/arrays";
import { create, filledIntegers, integers } from "@nadir/kernels/assembly/heap";
import { QuotientGraph } from "./quotient-graph";

/** A hash table that finds twins: variables of the new element whose lists are equal. */
@unmanaged
export class TwinTable {
  mask: i32;
  bucketOf: Integers;
  head: Integers;
  next: Integers;
  /** Equal to `stamp` at the nodes of the list that others are being compared with. */
  stamps: Integers;
  stamp: i32;

  @inline
  add(node: i32, hash: i32): void {
    const bucket = hash & this.mask;
    this.bucketOf[node] = bucket;
    this.next[node] = this.head[bucket];
    this.head[bucket] = node;
  }
}

export function createTwinTable(size: i32): TwinTable {
  const table = create<TwinTable>();
  table.mask = (1 << (31 - clz(size | 1))) - 1;
  table.bucketOf = integers(size);
  table.head = filledIntegers(table.mask + 1, -1);
  table.next = integers(size);
  table.stamps = integers(size);
  return table;
}

/** Merges the twins in one bucket, and empties it. */
export function mergeTwins(quotient: QuotientGraph, table: TwinTable, bucket: i32): void {
  const next = table.next;
  const haloStart = quotient.haloStart;
  let node = table.head[bucket];
  table.head[bucket] = -1;
  for (; node >= 0 && next[node] >= 0; node = next[node]) {
    const list = quotient.list(node);
    const length = quotient.listLength[node];
    const stamps = table.stamps;
    const stamp = ++table.stamp;
    for (let at = 0; at < length; at++) stamps[list[at]] = stamp;
    let before = node;
    for (let other = next[node]; other >= 0; other = next[other]) {
      const isAlike = quotient.listLength[other] === length && other < haloStart === node < haloStart;
      if (isAlike && isStamped(quotient.list(other), length, stamps, stamp)) {
        merge(quotient, node, other);
        next[before] = next[other];
      } else {
        before = other;
      }
    }
  }
}

function isStamped(list: Integers, length: i32, stamps: Integers, stamp: i32): bool {
  for (let at = 0; at < length; at++) {
    if (stamps[list[at]] !== stamp) return false;
  }
  return true;
}

function merge(quotient: QuotientGraph, node: i32, twin: i32): void {
  const weight = quotient.weight;
  const nextMember = quotient.nextMember;
  weight[node] += weight[twin];
  weight[twin] = 0;
  // Once one twin is eliminated, the other follows without fill.
  quotient.stage[node] = min(quotient.stage[node], quotient.stage[twin]);
  // Exchanging two successors joins two rings.
  const second = nextMember[node];
  nextMember[node] = nextMember[twin];
  nextMember[twin] = second;
}
