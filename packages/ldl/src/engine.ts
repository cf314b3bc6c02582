import { FactorTooLargeError } from "./errors.ts";
import { wasmModule } from "./generated/wasm-module.ts";

interface Variable {
  readonly value: number;
}

/** The exports of assembly/index.ts. Arrays are byte addresses, which arrive as signed integers. */
export interface Engine {
  readonly memory: WebAssembly.Memory;
  readonly rows: Variable;
  readonly columns: Variable;
  readonly values: Variable;
  readonly vector: Variable;
  readonly negativeCount: Variable;
  readonly zeroCount: Variable;
  readonly strandedCount: Variable;
  readonly growthAtZero: Variable;
  readonly pairCount: Variable;
  readonly delayCount: Variable;
  readonly frontCount: Variable;
  readonly largestFront: Variable;
  readonly factorEntries: Variable;
  createMatrix(size: number, entryCount: number): void;
  plan(): void;
  adoptPivotOrder(): void;
  equilibrate(): number;
  applyScaling(): number;
  factorFronts(threshold: number): void;
  substitute(vector: number): void;
  solveAndRefine(vector: number, maxSteps: number): number;
  planLu(): void;
  scaleRows(): number;
  factorLu(threshold: number): number;
  refactorLu(threshold: number): number;
  recordCount(): number;
  solveLu(): void;
  solveLuTransposed(): void;
}

const PAGE_BYTES = 65536;
const SMALLEST_PAGES = 32;
const LARGEST_INITIAL_PAGES = 4096;
/** Enough for the analysis and the factor of a typical sparse KKT matrix. */
const BYTES_PER_ENTRY = 256;

function outOfMemory(bytes: number): never {
  throw new FactorTooLargeError(bytes);
}

/**
 * A new instance with a memory of its own, which is freed along with it. The memory starts large: untouched
 * pages are free, while the first growth of any memory makes V8 recompile all typed-array code with checks.
 */
export function createEngine(entryCount: number, bytesPerEntry = BYTES_PER_ENTRY): Engine {
  const expected = SMALLEST_PAGES + Math.ceil((entryCount * bytesPerEntry) / PAGE_BYTES);
  const memory = new WebAssembly.Memory({ initial: Math.min(expected, LARGEST_INITIAL_PAGES) });
  const { exports } = new WebAssembly.Instance(wasmModule(), { env: { memory }, heap: { outOfMemory } });
  return { ...exports, memory } as unknown as Engine;
}
