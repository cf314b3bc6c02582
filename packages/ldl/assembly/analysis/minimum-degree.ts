// Approximate minimum degree (Amestoy, Davis and Duff, 1996) on a quotient graph. A node is a variable until it
// is eliminated, and then an element: the clique its elimination made. A variable's list holds its elements
// and then its variables; an element's list holds its variables. Lists live in one pool that only grows.
import { Integers, NO_INTEGERS } from "@nadir/kernels/assembly/arrays";
import { filledIntegers, integers, reserve } from "../heap";
import { columns, entryCount, rows, size, values } from "../matrix";
import { createQueue, dequeue, dequeueLowest, enqueue } from "./degree-queue";
import { neighbourStart, neighbours } from "./graph";

const ABSORBED = -2;

let pool = NO_INTEGERS;
let poolEnd = 0;
let listStart = NO_INTEGERS;
let listLength = NO_INTEGERS;
let elementCount = NO_INTEGERS;
/** How many variables a supervariable stands for; negated while it is in the new element, 0 once it is gone. */
let weight = NO_INTEGERS;
/** A variable's approximate external degree, or an element's total weight. */
let degree = NO_INTEGERS;
/** The pivot for which an element's `outside` was computed, or ABSORBED. */
let visitor = NO_INTEGERS;
/** An element's weight outside the new element. */
let outside = NO_INTEGERS;
/** Links the members of each supervariable in a ring. */
let nextMember = NO_INTEGERS;
let hashOf = NO_INTEGERS;
let hashHead = NO_INTEGERS;
let hashNext = NO_INTEGERS;
let hashMask = 0;
let stamps = NO_INTEGERS;
let stamp = 0;
let order = NO_INTEGERS;
let ordered = 0;
let sparseCount = 0;

/** Writes an elimination order of the graph's nodes to `result`. */
export function orderByMinimumDegree(result: Integers): void {
  order = result;
  ordered = 0;
  allocateState();
  setAsideDenseRows();
  enqueueVariables();
  while (ordered < sparseCount) eliminate(dequeueLowest());
}

function allocateState(): void {
  createQueue(size);
  listStart = integers(size);
  listLength = integers(size);
  elementCount = filledIntegers(size, 0);
  weight = filledIntegers(size, 1);
  degree = integers(size);
  visitor = filledIntegers(size, -1);
  outside = integers(size);
  nextMember = integers(size);
  hashMask = (1 << (31 - clz(size | 1))) - 1;
  hashOf = integers(size);
  hashHead = filledIntegers(hashMask + 1, -1);
  hashNext = integers(size);
  stamps = filledIntegers(size, 0);
}

/** A dense row would be scanned at nearly every step. It goes last instead. */
function setAsideDenseRows(): void {
  const limit = max(16, (10 * sqrt(size as f64)) as i32);
  sparseCount = size;
  for (let node = size - 1; node >= 0; node--) {
    if (neighbourStart[node + 1] - neighbourStart[node] <= limit) continue;
    weight[node] = 0;
    order[--sparseCount] = node;
  }
}

/**
 * A zero diagonal is no pivot until a neighbour's elimination fills it, so such a variable starts at the cost
 * of a 2×2 pivot with its cheapest neighbour. It gets its true degree as soon as a neighbour is eliminated.
 */
function enqueueVariables(): void {
  const hasDiagonal = filledIntegers(size, 0);
  for (let entry = 0; entry < entryCount; entry++) {
    if (rows[entry] === columns[entry] && values[entry] !== 0) hasDiagonal[rows[entry]] = 1;
  }
  // The pool is the last block, so it can grow in place.
  pool = integers(neighbourStart[size]);
  poolEnd = 0;
  for (let node = 0; node < size; node++) {
    if (weight[node] !== 0) enqueueVariable(node, hasDiagonal[node] !== 0);
  }
}

function enqueueVariable(node: i32, hasDiagonal: bool): void {
  const start = poolEnd;
  let cheapest = size;
  for (let at = neighbourStart[node], end = neighbourStart[node + 1]; at < end; at++) {
    const other = neighbours[at];
    if (weight[other] === 0) continue;
    pool[poolEnd++] = other;
    cheapest = min(cheapest, neighbourStart[other + 1] - neighbourStart[other]);
  }
  const length = poolEnd - start;
  listStart[node] = start;
  listLength[node] = length;
  degree[node] = length;
  nextMember[node] = node;
  enqueue(node, hasDiagonal ? length : min(size, length + cheapest));
}

export function eliminate(pivot: i32): void {
  emit(pivot);
  formElement(pivot);
  const members = pool.from(listStart[pivot]);
  const count = listLength[pivot];
  for (let at = 0; at < count; at++) measureElements(members[at], pivot);
  for (let at = 0; at < count; at++) updateVariable(members[at], pivot);
  for (let at = 0; at < count; at++) {
    if (weight[members[at]] !== 0) mergeTwins(hashOf[members[at]]);
  }
  let kept = 0;
  for (let at = 0; at < count; at++) {
    const node = members[at];
    const own = -weight[node];
    if (own === 0) continue;
    weight[node] = own;
    degree[node] = min(degree[node] + degree[pivot], sparseCount - ordered) - own;
    enqueue(node, degree[node]);
    members[kept++] = node;
  }
  listLength[pivot] = kept;
  poolEnd = listStart[pivot] + kept;
}

function emit(node: i32): void {
  let member = node;
  do {
    order[ordered++] = member;
    member = nextMember[member];
  } while (member !== node);
  weight[node] = 0;
}

/** Replaces the pivot's list by the union of its variables and its elements, which it absorbs. */
function formElement(pivot: i32): void {
  reserve((changetype<usize>(pool) as u64) + 4 * ((poolEnd as u64) + size));
  const list = pool.from(listStart[pivot]);
  const elements = elementCount[pivot];
  const start = poolEnd;
  let total = collect(list.from(elements), listLength[pivot] - elements);
  for (let at = 0; at < elements; at++) {
    const element = list[at];
    total += collect(pool.from(listStart[element]), listLength[element]);
    visitor[element] = ABSORBED;
  }
  listStart[pivot] = start;
  listLength[pivot] = poolEnd - start;
  degree[pivot] = total;
}

function collect(variables: Integers, count: i32): i32 {
  let total = 0;
  for (let at = 0; at < count; at++) {
    const node = variables[at];
    const own = weight[node];
    if (own <= 0) continue;
    total += own;
    weight[node] = -own;
    pool[poolEnd++] = node;
    dequeue(node);
  }
  return total;
}

function measureElements(node: i32, pivot: i32): void {
  const list = pool.from(listStart[node]);
  const own = -weight[node];
  for (let at = 0, count = elementCount[node]; at < count; at++) {
    const element = list[at];
    const last = visitor[element];
    if (last === ABSORBED) continue;
    outside[element] = (last === pivot ? outside[element] : degree[element]) - own;
    visitor[element] = pivot;
  }
}

/** Prunes the list of a variable of the new element, and bounds its degree outside that element. */
function updateVariable(node: i32, pivot: i32): void {
  const list = pool.from(listStart[node]);
  const elements = elementCount[node];
  let kept = 0;
  let external: i64 = 0;
  let hash = 0;
  for (let at = 0; at < elements; at++) {
    const element = list[at];
    if (outside[element] === 0) visitor[element] = ABSORBED;
    if (visitor[element] === ABSORBED) continue;
    external += outside[element];
    hash += element;
    list[kept++] = element;
  }
  const keptElements = kept;
  for (let at = elements, end = listLength[node]; at < end; at++) {
    const other = list[at];
    if (weight[other] <= 0) continue;
    external += weight[other];
    hash += other;
    list[kept++] = other;
  }
  if (kept === 0) {
    // With no neighbour outside the element, it follows the pivot without fill.
    degree[pivot] += weight[node];
    emit(node);
    return;
  }
  degree[node] = min<i64>(degree[node], external) as i32;
  // There is room: the list has just lost the pivot or one of the pivot's elements.
  list[kept] = list[keptElements];
  list[keptElements] = pivot;
  elementCount[node] = keptElements + 1;
  listLength[node] = kept + 1;
  hash &= hashMask;
  hashOf[node] = hash;
  hashNext[node] = hashHead[hash];
  hashHead[hash] = node;
}

/** Merges the variables of one hash bucket that have equal lists, and empties the bucket. */
function mergeTwins(hash: i32): void {
  let node = hashHead[hash];
  hashHead[hash] = -1;
  for (; node >= 0 && hashNext[node] >= 0; node = hashNext[node]) {
    const list = pool.from(listStart[node]);
    const length = listLength[node];
    stamp++;
    for (let at = 0; at < length; at++) stamps[list[at]] = stamp;
    let before = node;
    for (let other = hashNext[node]; other >= 0; other = hashNext[other]) {
      if (listLength[other] !== length || !isStamped(pool.from(listStart[other]), length)) {
        before = other;
        continue;
      }
      weight[node] += weight[other];
      weight[other] = 0;
      const second = nextMember[node];
      nextMember[node] = nextMember[other];
      nextMember[other] = second;
      hashNext[before] = hashNext[other];
    }
  }
}

function isStamped(list: Integers, length: i32): bool {
  for (let at = 0; at < length; at++) {
    if (stamps[list[at]] !== stamp) return false;
  }
  return true;
}
