import { FactorTooLargeError } from "./errors.ts";
import { Team } from "./generated/team.ts";
import { instantiate } from "./generated/wasm-module.ts";
import type { TripletPattern } from "./pattern.ts";

/** Where a record or an array lies in the engine's memory. It arrives as a signed integer. */
export type Address = number;

/** The exports of assembly/index.ts. Truth values arrive as 0 or 1. */
export interface Routines {
  makeRoomForThreads(threads: number): void;
  runPart(kind: number, job: Address, part: number): void;
  integers(count: number): Address;
  reals(count: number): Address;
  createMatrix(size: number, entryCount: number): Address;
  rowsOf(matrix: Address): Address;
  columnsOf(matrix: Address): Address;
  valuesOf(matrix: Address): Address;

  planLdl(
    matrix: Address,
    tally: Address,
    method: number,
    given: Address,
    blocks: Address,
    mostThreads: number,
  ): Address;
  busyThreads(ldl: Address): number;
  adoptPivotOrder(ldl: Address): void;
  scaleAfresh(ldl: Address): number;
  scaleAsBefore(ldl: Address): number;
  factorLdl(ldl: Address, threshold: number): void;
  solveLdl(ldl: Address, vector: Address): void;
  solveLdlRefined(ldl: Address, vector: Address, maxSteps: number): number;

  createTally(): Address;
  negativeCount(tally: Address): number;
  zeroCount(tally: Address): number;
  pairCount(tally: Address): number;
  growthAtZero(tally: Address): number;
  strandedCount(tally: Address): number;
  delayCount(tally: Address): number;
  frontCount(tally: Address): number;
  largestFront(tally: Address): number;
  factorEntries(tally: Address): number;

  planLu(matrix: Address): Address;
  loadLu(lu: Address, matrix: Address): number;
  factorLu(lu: Address, threshold: number): number;
  refactorLu(lu: Address, threshold: number): number;
  recordCount(lu: Address): number;
  solveLu(lu: Address, vector: Address): void;
  solveLuTransposed(lu: Address, vector: Address): void;
}

/** Room for a thread's scratch, and a little more. */
const BYTES_PER_THREAD = 2 ** 21;
const LARGEST_INITIAL_BYTES = 2 ** 28;

function outOfMemory(bytes: number): never {
  throw new FactorTooLargeError(bytes);
}

/** A matrix in a WebAssembly instance of its own, whose memory is freed along with it. */
export class Engine {
  readonly routines: Routines;
  readonly matrix: Address;
  /** The right-hand side going in, the solution coming out. */
  readonly vector: Address;
  /** Absent with one thread, whose memory is not shared. */
  readonly team: Team | undefined;
  readonly #size: number;
  readonly #memory: { readonly buffer: ArrayBuffer };

  /** The memory starts with room for `expectedBytes`, and grows if that is too little. */
  constructor({ size, rows, columns }: TripletPattern, expectedBytes: number, threads = 1) {
    const bytes = Math.min(threads * BYTES_PER_THREAD + expectedBytes, LARGEST_INITIAL_BYTES);
    const shareOut = (kind: number, job: Address, parts: number) => this.team?.shareOut(kind, job, parts);
    const shared = threads > 1;
    const instance = instantiate<Routines>(bytes, outOfMemory, { imports: { team: { shareOut } }, shared });
    const { exports, memory } = instance;
    exports.makeRoomForThreads(threads);
    this.team = shared ? new Team(instance) : undefined;
    this.routines = exports;
    this.matrix = exports.createMatrix(size, rows.length);
    this.vector = exports.reals(size);
    this.#size = size;
    this.#memory = memory;
    new Int32Array(memory.buffer, exports.rowsOf(this.matrix) >>> 0, rows.length).set(rows);
    new Int32Array(memory.buffer, exports.columnsOf(this.matrix) >>> 0, rows.length).set(columns);
  }

  storeIntegers(list: ArrayLike<number>): Address {
    const address = this.routines.integers(list.length);
    new Int32Array(this.#memory.buffer, address >>> 0, list.length).set(list);
    return address;
  }

  setValues(values: ArrayLike<number>): void {
    new Float64Array(this.#memory.buffer, this.routines.valuesOf(this.matrix) >>> 0, values.length).set(
      values,
    );
  }

  /** Valid until the memory grows, which only planning and factoring make it do. */
  viewVector(): Float64Array {
    return new Float64Array(this.#memory.buffer, this.vector >>> 0, this.#size);
  }
}
