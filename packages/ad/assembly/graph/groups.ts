import { Integers, NO_INTEGERS } from "@nadir/kernels/assembly/arrays";
import { create, integers } from "../support/heap";
import { List } from "../support/list";

/** The elements of one shape, in the order of their owners. */
@unmanaged
export class Group {
  tokens: Integers;
  tokenCount: i32;
  slotCount: i32;
  /** The quantity that each element adds to. */
  owners: List<i32>;
  /** The quantities in each element's slots, one element after another. */
  slots: List<i32>;
  sameBucket: Group | null;
  // Of the order of derivative being planned: the slots that each entry is taken by, and where each element's go.
  entryCount: i32;
  rowSlots: Integers;
  columnSlots: Integers;
  targets: Integers;
}

export let groups = changetype<List<Group>>(0);
let buckets = NO_INTEGERS;
let bucketBits = 0;

export function beginGroups(nodeCount: i32): void {
  groups = create<List<Group>>();
  bucketBits = max(4, 28 - clz(nodeCount));
  buckets = integers(1 << bucketBits);
}

/** The group of the shape with these tokens, which is made if it is new. */
export function findGroup(tokens: Integers, tokenCount: i32, slotCount: i32): Group {
  let hash = 0;
  for (let at = 0; at < tokenCount; at++) hash = (rotl(hash, 5) ^ tokens[at]) * 0x61c88647;
  const bucket = hash >>> (32 - bucketBits);
  const head = changetype<Group | null>(buckets[bucket]);
  let known: Group | null = head;
  while (known) {
    if (matches(known, tokens, tokenCount)) return known;
    known = known.sameBucket;
  }

  const group = create<Group>();
  group.tokens = integers(tokenCount);
  for (let at = 0; at < tokenCount; at++) group.tokens[at] = tokens[at];
  group.tokenCount = tokenCount;
  group.slotCount = slotCount;
  group.owners = create<List<i32>>();
  group.slots = create<List<i32>>();
  group.sameBucket = head;
  buckets[bucket] = changetype<i32>(group);
  groups.push(group);
  return group;
}

function matches(group: Group, tokens: Integers, tokenCount: i32): bool {
  if (group.tokenCount !== tokenCount) return false;
  const known = group.tokens;
  for (let at = 0; at < tokenCount; at++) if (known[at] !== tokens[at]) return false;
  return true;
}

/** Over all elements, for the order of derivative being planned. */
export function countEntries(): i64 {
  let count: i64 = 0;
  for (let at = 0; at < groups.length; at++)
    count += (groups[at].owners.length as i64) * groups[at].entryCount;
  return count;
}

export function groupCount(): i32 {
  return groups.length;
}

export function tokensOf(group: i32): Integers {
  return groups[group].tokens;
}

export function tokenCountOf(group: i32): i32 {
  return groups[group].tokenCount;
}

export function elementCountOf(group: i32): i32 {
  return groups[group].owners.length;
}

export function ownersOf(group: i32): Integers {
  return groups[group].owners.integers();
}

export function slotsOf(group: i32): Integers {
  return groups[group].slots.integers();
}

export function targetsOf(group: i32): Integers {
  return groups[group].targets;
}

export function setEntries(group: i32, count: i32, rowSlots: Integers, columnSlots: Integers): void {
  groups[group].entryCount = count;
  groups[group].rowSlots = rowSlots;
  groups[group].columnSlots = columnSlots;
}
