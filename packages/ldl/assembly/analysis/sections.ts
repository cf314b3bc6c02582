// Divides a solve into sections, which may run at once. They depend on the tree alone, so no sum depends on the threads.
import { Integers } from "@nadir/kernels/assembly/arrays";
import {
  create,
  heapTop,
  integers,
  reals,
  releaseTo,
  resizeLast,
  unclearedIntegers,
} from "@nadir/kernels/assembly/heap";
import { AssemblyTree } from "./assembly-tree";

const MOST_SECTIONS = 32;
/** The root of a subtree with more than this share of the cost goes on top. */
const LARGEST_SUBTREE: f64 = 1.0 / 6;
/** Costs are counted in entries of L. A solve that costs less than this is one section. */
const WORTH_DIVIDING: f64 = 2e5;
const FRONT_COST: f64 = 30;

/**
 * A section is a run of fronts, less those on top. In place of each variable on top that its borders hold, it has a
 * stand-in of its own, numbered after the variables. So two sections never write to one place.
 */
@unmanaged
export class Sections {
  count: i32;
  frontStart: Integers;
  isOnTop: Integers;
  /** The fronts on top, ascending. */
  topFronts: Integers;
  topCount: i32;
  standInStart: Integers;
  /** The variable that each stand-in stands for. */
  variableOf: Integers;
}

/** Writes the stand-ins into `borderVariable`. */
export function divideIntoSections(tree: AssemblyTree, borderVariable: Integers): Sections {
  const sections = create<Sections>();
  sections.frontStart = integers(MOST_SECTIONS + 2);
  sections.standInStart = integers(MOST_SECTIONS + 2);
  sections.isOnTop = integers(tree.frontCount);
  cutTree(tree, sections);
  sections.topFronts = unclearedIntegers(sections.topCount);
  for (let front = 0, at = 0; at < sections.topCount; front++) {
    if (sections.isOnTop[front]) sections.topFronts[at++] = front;
  }
  if (sections.topCount > 0) placeStandIns(tree, sections, borderVariable);
  return sections;
}

function cutTree(tree: AssemblyTree, sections: Sections): void {
  const frontCount = tree.frontCount;
  let total: f64 = 0;
  for (let front = 0; front < frontCount; front++) total += frontCost(tree, front);
  if (total >= WORTH_DIVIDING) {
    const scratch = heapTop();
    const subtreeCost = reals(frontCount);
    const limit = LARGEST_SUBTREE * total;
    let gathered: f64 = 0;
    for (let front = 0; front < frontCount; front++) {
      subtreeCost[front] += frontCost(tree, front);
      const parent = tree.parentFront[front];
      if (parent >= 0) subtreeCost[parent] += subtreeCost[front];
    }
    for (let front = 0; front < frontCount; front++) {
      const parent = tree.parentFront[front];
      if (subtreeCost[front] > limit) {
        sections.isOnTop[front] = 1;
        sections.topCount++;
      } else if (parent < 0 || subtreeCost[parent] > limit) {
        gathered += subtreeCost[front];
        if (gathered <= total / MOST_SECTIONS) continue;
        sections.frontStart[++sections.count] = front + 1;
        gathered = 0;
      }
    }
    releaseTo(scratch);
  }
  sections.frontStart[++sections.count] = frontCount;
}

function placeStandIns(tree: AssemblyTree, sections: Sections, borderVariable: Integers): void {
  const size = tree.pivotStart[tree.frontCount];
  /** For a variable on top, its latest stand-in, or -1 before the first. 0 for the others. */
  const latest = integers(size);
  for (let at = 0; at < sections.topCount; at++) {
    const first = tree.pivotStart[sections.topFronts[at]];
    latest.from(first).fill(tree.pivotStart[sections.topFronts[at] + 1] - first, -1);
  }
  const variableOf = unclearedIntegers(tree.borderStart[tree.frontCount]);
  let count = 0;
  for (let section = 0; section < sections.count; section++) {
    const firstOwn = size + count;
    for (let front = sections.frontStart[section]; front < sections.frontStart[section + 1]; front++) {
      if (sections.isOnTop[front]) continue;
      // A border ascends, so the variables on top end it.
      for (let at = tree.borderStart[front + 1] - 1; at >= tree.borderStart[front]; at--) {
        const variable = borderVariable[at];
        if (latest[variable] === 0) break;
        if (latest[variable] < firstOwn) {
          latest[variable] = size + count;
          variableOf[count++] = variable;
        }
        borderVariable[at] = latest[variable];
      }
    }
    sections.standInStart[section + 1] = count;
  }
  resizeLast(changetype<usize>(variableOf), 4 * (count as u64));
  sections.variableOf = variableOf;
}

function frontCost(tree: AssemblyTree, front: i32): f64 {
  const pivots = (tree.pivotStart[front + 1] - tree.pivotStart[front]) as f64;
  return FRONT_COST + pivots * (pivots / 2 + (tree.borderStart[front + 1] - tree.borderStart[front]));
}
