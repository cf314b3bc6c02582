import { FactorTooLargeError } from "./errors.ts";
import { binary } from "./generated/binary.ts";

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
  factorFronts(threshold: number): void;
  substitute(vector: number): void;
  solveAndRefine(vector: number, maxSteps: number): number;
}

let compiled: WebAssembly.Module | undefined;

function decode(base64: string): Uint8Array<ArrayBuffer> {
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let index = 0; index < text.length; index++) bytes[index] = text.charCodeAt(index);
  return bytes;
}

function outOfMemory(bytes: number): never {
  throw new FactorTooLargeError(bytes);
}

/** A new instance with a memory of its own, which is freed along with it. */
export function createEngine(): Engine {
  compiled ??= new WebAssembly.Module(decode(binary));
  return new WebAssembly.Instance(compiled, { heap: { outOfMemory } }).exports as unknown as Engine;
}
