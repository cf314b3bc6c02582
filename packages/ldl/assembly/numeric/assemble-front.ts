import { Integers, Reals } from "@nadir/kernels/assembly/arrays";
import {
  borderVariable,
  entryColumn,
  entryPosition,
  entryStart,
  positionInParent,
} from "../analysis/assembly-maps";
import { borderStart, pivotStart } from "../analysis/assembly-tree";
import { pop, push, triangle } from "./arena";
import { entryValue, scale } from "./equilibrate";
import { Front } from "./front";

/** Fills a front with its own variables and triplets, after `delayed` places left for its children. */
export function assembleOriginal(front: Front, index: i32, delayed: i32): void {
  const size = front.size;
  const candidates = front.candidates;
  const variables = front.variables;
  const firstPivot = pivotStart[index];
  const border = borderVariable.from(borderStart[index] - candidates);
  for (let at = delayed; at < candidates; at++) variables[at] = firstPivot + at - delayed;
  for (let at = candidates; at < size; at++) variables[at] = border[at];

  const matrix = front.matrix;
  for (let at = matrix.address(0), end = matrix.address(size * size); at < end; at += 64) {
    v128.store(at, f64x2.splat(0));
    v128.store(at, f64x2.splat(0), 16);
    v128.store(at, f64x2.splat(0), 32);
    v128.store(at, f64x2.splat(0), 48);
  }

  const own = matrix.from(delayed * (size + 1));
  const rows = variables.from(delayed);
  const scales = scale;
  const columns = entryColumn;
  const positions = entryPosition;
  const values = entryValue;
  for (let entry = entryStart[index], end = entryStart[index + 1]; entry < end; entry++) {
    const column = columns[entry];
    const position = positions[entry];
    const at = (column - firstPivot) * size + position;
    own[at] += values[entry] * scales[rows[position]] * scales[column];
  }
}

/**
 * Adds the contribution on top of the stack, which is the child's, to a front with `delayed` delayed pivots.
 * The child's own delayed pivots take the places from `place` on; returns the next free place.
 */
export function assembleChild(
  front: Front,
  delayed: i32,
  place: i32,
  child: Front,
  childIndex: i32,
  scratch: Integers,
): i32 {
  const count = child.size - child.eliminated;
  const passedOn = child.candidates - child.eliminated;
  let positions = positionInParent.from(borderStart[childIndex]);
  if (passedOn > 0) {
    for (let at = 0; at < passedOn; at++) {
      front.variables[place + at] = child.variables[child.eliminated + at];
      scratch[at] = place + at - delayed;
    }
    for (let at = passedOn; at < count; at++) scratch[at] = positions[at - passedOn];
    positions = scratch;
  }
  extendAdd(
    front.matrix.from(delayed * (front.size + 1)),
    front.size,
    positions,
    count,
    pop(triangle(count)),
  );
  return place + passedOn;
}

function extendAdd(origin: Reals, size: i32, positions: Integers, count: i32, block: Reals): void {
  let source = block;
  for (let index = 0; index < count; index++) {
    const target = origin.from(positions[index] * size);
    for (let row = index; row < count; row++) {
      const position = positions[row];
      target[position] += source[row];
    }
    source = source.from(count - index - 1);
  }
}

/** Pushes the Schur complement of a factored front, as a packed lower triangle. */
export function pushContribution(front: Front): void {
  const size = front.size;
  let target = push(triangle(size - front.eliminated));
  for (let index = front.eliminated; index < size; index++) {
    const source = front.column(index).from(index);
    const length = size - index;
    for (let row = 0; row < length; row++) target[row] = source[row];
    target = target.from(length);
  }
}
