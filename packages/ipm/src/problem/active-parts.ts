import { Jacobian } from "../jacobian/jacobian.ts";
import { type KeptEntries, keepEntries } from "../jacobian/kept-entries.ts";
import type { Arena } from "../memory/arena.ts";
import type { ProgramShape } from "../program/check-program.ts";

/** A program without its fixed variables and the rows that constrain nothing. */
export interface ActiveParts {
  readonly isFixed: Uint8Array;
  readonly isIdle: Uint8Array;
  readonly jacobian: Jacobian;
  readonly hessian: KeptEntries;
}

/** `constraints` holds the rows' values at the start, which tell whether a constant row is satisfied. */
export function findActiveParts(
  arena: Arena,
  shape: ProgramShape,
  constraints: Float64Array,
  tolerance: number,
): ActiveParts {
  const { variables, rows } = shape;
  const isFixed = new Uint8Array(variables.lower.length);
  for (let variable = 0; variable < isFixed.length; variable++) {
    if (variables.lower[variable] === variables.upper[variable]) isFixed[variable] = 1;
  }
  const isIdle = new Uint8Array(constraints.length);
  for (let row = 0; row < isIdle.length; row++) {
    if (rows.lower[row] === -Infinity && rows.upper[row] === Infinity) isIdle[row] = 1;
  }
  const jacobian = new Jacobian(arena, shape, isIdle, isFixed);
  arena.withScratch(() => {
    const varies = arena.integers(isIdle.length);
    arena.loops.markIndices(jacobian.loose.rows, varies);
    for (const { firstRow, height } of jacobian.blocks) varies.fill(1, firstRow, firstRow + height);
    for (let row = varies.indexOf(0); row >= 0; row = varies.indexOf(0, row + 1)) {
      const breach = Math.max(rows.lower[row] - constraints[row], constraints[row] - rows.upper[row]);
      if (breach <= tolerance) isIdle[row] = 1;
    }
  });
  return { isFixed, isIdle, jacobian, hessian: keepEntries(arena, shape.hessian, isFixed, isFixed) };
}

export function markedIndices(marks: Uint8Array): Int32Array {
  const indices: number[] = [];
  for (let index = marks.indexOf(1); index >= 0; index = marks.indexOf(1, index + 1)) indices.push(index);
  return new Int32Array(indices);
}
