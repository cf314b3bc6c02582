import type { Multipliers } from "../result.ts";
import type { NonlinearProgram, SparsePattern } from "./program.ts";
import { ProgramError } from "./program-error.ts";

const ABSENT_BOUND = 1e19;

export interface Ranges {
  readonly lower: Float64Array;
  readonly upper: Float64Array;
}

export interface Pattern {
  readonly rows: Int32Array;
  readonly columns: Int32Array;
}

export type Stretches = NonNullable<NonlinearProgram["constantEntries"]>;

/** A program's data in typed arrays, with absent bounds as ±Infinity. */
export interface ProgramShape {
  readonly start: Float64Array;
  readonly variables: Ranges;
  readonly rows: Ranges;
  readonly jacobian: Pattern;
  readonly constantEntries: Stretches;
  readonly hessian: Pattern;
  readonly variableBlocks?: Int32Array | undefined;
}

export function checkProgram(
  program: NonlinearProgram,
  withHessian: boolean,
  start = program.start,
): ProgramShape {
  const variableCount = lengthOf("start", program.start);
  const rowCount = lengthOf("constraintLower", program.constraintLower);
  const hessian = (withHessian ? program.hessianPattern : undefined) ?? { rows: [], columns: [] };
  return {
    start: finiteNumbers("start", start, variableCount),
    variables: ranges("variable", program.variableLower, program.variableUpper, variableCount),
    rows: ranges("constraint", program.constraintLower, program.constraintUpper, rowCount),
    jacobian: pattern("jacobianPattern", program.jacobianPattern, rowCount, variableCount),
    constantEntries: stretches(program.constantEntries ?? [], program.jacobianPattern.rows.length),
    hessian: pattern("hessianPattern", hessian, variableCount, variableCount),
    variableBlocks: program.variableBlocks && blockNumbers(program.variableBlocks, variableCount),
  };
}

export function checkWarmStart({ constraints, lower, upper }: Multipliers, shape: ProgramShape): void {
  finiteNumbers("warmStart.constraints", constraints, shape.rows.lower.length);
  finiteNumbers("warmStart.lower", lower, shape.start.length);
  finiteNumbers("warmStart.upper", upper, shape.start.length);
}

function lengthOf(field: string, values: ArrayLike<number> | undefined): number {
  if (typeof values?.length !== "number") throw new ProgramError(field, "must be an array of numbers");
  return values.length;
}

function checkLength(field: string, values: ArrayLike<number>, length: number): void {
  if (lengthOf(field, values) !== length) {
    throw new ProgramError(field, `must have ${length} entries, but has ${values.length}`);
  }
}

function finiteNumbers(field: string, values: ArrayLike<number>, length: number): Float64Array {
  checkLength(field, values, length);
  const copy = new Float64Array(values);
  for (let index = 0; index < length; index++) {
    if (!Number.isFinite(copy[index])) throw new ProgramError(`${field}[${index}]`, `is ${values[index]}`);
  }
  return copy;
}

function ranges(
  kind: string,
  lowerGiven: ArrayLike<number>,
  upperGiven: ArrayLike<number>,
  length: number,
): Ranges {
  checkLength(`${kind}Lower`, lowerGiven, length);
  checkLength(`${kind}Upper`, upperGiven, length);
  const lower = new Float64Array(lowerGiven);
  const upper = new Float64Array(upperGiven);
  for (let index = 0; index < length; index++) {
    if (!(lower[index] <= upper[index] && lower[index] < Infinity && upper[index] > -Infinity)) {
      const reason = `and ${kind}Upper[${index}] leave no value: ${lowerGiven[index]} to ${upperGiven[index]}`;
      throw new ProgramError(`${kind}Lower[${index}]`, reason);
    }
    if (lower[index] <= -ABSENT_BOUND) lower[index] = -Infinity;
    if (upper[index] >= ABSENT_BOUND) upper[index] = Infinity;
  }
  return { lower, upper };
}

function pattern(field: string, given: SparsePattern, rowCount: number, columnCount: number): Pattern {
  checkLength(`${field}.columns`, given?.columns, lengthOf(`${field}.rows`, given?.rows));
  return {
    rows: indices(`${field}.rows`, given.rows, rowCount),
    columns: indices(`${field}.columns`, given.columns, columnCount),
  };
}

function stretches(given: Stretches, count: number): Stretches {
  const isStretch = (pair: Stretches[number]) => pair?.[0] >= 0 && pair[0] <= pair[1] && pair[1] <= count;
  if (Array.isArray(given) && given.every(isStretch)) return given;
  throw new ProgramError("constantEntries", `must be an array of [start, end] pairs from 0 to ${count}`);
}

function blockNumbers(given: ArrayLike<number>, length: number): Int32Array {
  checkLength("variableBlocks", given, length);
  const blocks = new Int32Array(given);
  for (let index = 0; index < length; index++) {
    if (blocks[index] !== given[index] || blocks[index] < -1) {
      const reason = `must be a block's number from 0, or -1 for none, but is ${given[index]}`;
      throw new ProgramError(`variableBlocks[${index}]`, reason);
    }
  }
  return blocks;
}

function indices(field: string, values: ArrayLike<number>, count: number): Int32Array {
  for (let entry = 0; entry < values.length; entry++) {
    const index = values[entry];
    if (!(index >= 0 && index < count && index === (index | 0))) {
      throw new ProgramError(
        `${field}[${entry}]`,
        `must be an index from 0 to ${count - 1}, but is ${index}`,
      );
    }
  }
  return values instanceof Int32Array ? values : new Int32Array(values);
}
