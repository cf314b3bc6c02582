// Two sweeps of Ruiz's symmetric equilibration, on binary exponents. Powers of two scale without rounding.

import { Integers, Reals } from "@nadir/kernels/assembly/arrays";
import { create, unclearedIntegers, unclearedReals } from "@nadir/kernels/assembly/heap";
import { shareOut } from "@nadir/kernels/assembly/team";
import { AssemblyMaps } from "../analysis/assembly-maps";
import { Matrix } from "../matrix";
import { Job } from "./jobs";

// Exponents are biased as in IEEE 754, where 0 stands for zero.
const BIAS = 1023;
const NOT_FINITE = 2047;
/** Keeps a shifted exponent positive. */
const HEADROOM = 2048;
const LARGEST_SHIFT = 1000;
/** The entries are scaled in this many stretches, whatever the threads, so that their total does not depend on those. */
const STRETCHES = 8;

/** The matrix that is factored: diag(scale)·A·diag(scale). Factoring and solving only read it. */
@unmanaged
export class Scaling {
  /** By renumbered variable. */
  scale: Reals;
  /** The scaled values, in the order of the plan's entries. */
  values: Reals;
  /** Scratch: the exponent of each row's scale after the first sweep, and the largest exponent in each row. */
  shift: Integers;
  rowExponent: Integers;
  matrix: Matrix;
  maps: AssemblyMaps;
  /** The magnitudes in each stretch, summed. */
  totals: Reals;
  isShared: bool;
}

export function createScaling(matrix: Matrix, maps: AssemblyMaps): Scaling {
  const scaling = create<Scaling>();
  scaling.scale = unclearedReals(matrix.size);
  scaling.values = unclearedReals(matrix.entryCount);
  scaling.shift = unclearedIntegers(matrix.size);
  scaling.rowExponent = unclearedIntegers(matrix.size);
  scaling.matrix = matrix;
  scaling.maps = maps;
  scaling.totals = unclearedReals(STRETCHES);
  return scaling;
}

/** Chooses a scale and applies it, or returns false if a value is not finite. */
export function equilibrate(scaling: Scaling): bool {
  const count = scaling.matrix.size;
  const shifts = scaling.shift;
  const largest = scaling.rowExponent;
  memory.fill(changetype<usize>(largest), 0, (count as usize) << 2);
  gatherValues(scaling);
  measureRows(scaling, false);
  for (let row = 0; row < count; row++) {
    if (largest[row] === NOT_FINITE) return false;
    shifts[row] = select((BIAS + 1 - largest[row]) >> 1, 0, largest[row]);
    largest[row] = 0;
  }
  measureRows(scaling, true);
  const scales = scaling.scale;
  for (let row = 0; row < count; row++) {
    const total = shifts[row] + select((HEADROOM + BIAS + 1 - largest[row]) >> 1, 0, largest[row]);
    scales[row] = reinterpret<f64>(((min(total, LARGEST_SHIFT) + BIAS) as i64) << 52);
  }
  applyScaling(scaling);
  return true;
}

/** Scales the values by the current `scale`, and returns their mean magnitude. */
export function applyScaling(scaling: Scaling): f64 {
  if (scaling.isShared) shareOut(Job.Scaling, changetype<usize>(scaling), STRETCHES);
  else for (let part = 0; part < STRETCHES; part++) scaleStretch(scaling, part);
  let total: f64 = 0;
  for (let part = 0; part < STRETCHES; part++) total += scaling.totals[part];
  return total / scaling.matrix.entryCount;
}

export function scaleStretch(scaling: Scaling, part: i32): void {
  const matrix = scaling.matrix;
  const maps = scaling.maps;
  const length = matrix.entryCount / STRETCHES + 1;
  const sources = maps.entrySource;
  const rowOf = maps.entryRow;
  const columnOf = maps.entryColumn;
  const given = matrix.values;
  const scales = scaling.scale;
  const scaled = scaling.values;
  let total: f64 = 0;
  for (let entry = part * length, end = min(entry + length, matrix.entryCount); entry < end; entry++) {
    const value = given[sources[entry]] * scales[rowOf[entry]] * scales[columnOf[entry]];
    scaled[entry] = value;
    total += abs(value);
  }
  scaling.totals[part] = total;
}

/** Copies the values into the order of the entries. In so short a loop, the processor overlaps the cache misses. */
function gatherValues(scaling: Scaling): void {
  const matrix = scaling.matrix;
  const sources = scaling.maps.entrySource;
  const given = matrix.values;
  const gathered = scaling.values;
  for (let entry = 0, count = matrix.entryCount; entry < count; entry++)
    gathered[entry] = given[sources[entry]];
}

function exponentOf(array: Reals, index: i32): i32 {
  return (load<i32>(array.address(index), 4) >> 20) & NOT_FINITE;
}

function measureRows(scaling: Scaling, isShifted: bool): void {
  const matrix = scaling.matrix;
  const maps = scaling.maps;
  const rowOf = maps.entryRow;
  const columnOf = maps.entryColumn;
  const source = scaling.values;
  const shifts = scaling.shift;
  const largest = scaling.rowExponent;
  for (let entry = 0, count = matrix.entryCount; entry < count; entry++) {
    const row = rowOf[entry];
    const column = columnOf[entry];
    let exponent = exponentOf(source, entry);
    if (isShifted) exponent = select(exponent + HEADROOM + shifts[row] + shifts[column], 0, exponent);
    largest[row] = max(largest[row], exponent);
    largest[column] = max(largest[column], exponent);
  }
}
