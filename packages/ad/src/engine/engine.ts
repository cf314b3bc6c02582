import { codes, functionTable } from "../functions/function-table.ts";
import { wasmModule } from "../generated/wasm-module.ts";
import { SizeLimitError } from "../support/size-limit.ts";
import type { Address, EngineExports } from "./engine-exports.ts";

const PAGE_BYTES = 65536;
const LARGEST_INITIAL_PAGES = 16384;

const functions = functionTable.map((entry) => entry.value);
const compute = (code: number, a: number, b: number) => functions[code](a, b);

/** An instance of assembly/ with a memory of its own. A view of the memory is valid until the next allocation. */
export class Engine {
  /** @internal Left out of the declarations: a project without the DOM's types has no WebAssembly namespace. */
  readonly memory: WebAssembly.Memory;
  readonly exports: EngineExports;
  /** What is at fault if the memory runs out. */
  planning: SizeLimitError["part"] = "Jacobian";

  /** Untouched pages are free, while the first growth of any memory slows all of V8's typed-array code. */
  constructor(generousBytes: number) {
    const initial = Math.min(Math.ceil(generousBytes / PAGE_BYTES), LARGEST_INITIAL_PAGES);
    this.memory = new WebAssembly.Memory({ initial });
    const tooLarge = () => {
      throw new SizeLimitError(this.planning);
    };
    const imports = { env: { memory: this.memory }, host: { compute, tooLarge }, codes };
    this.exports = new WebAssembly.Instance(wasmModule(), imports).exports as unknown as EngineExports;
  }

  /** `count` numbers of the array at `address`, from its entry `first`. */
  reals(address: Address, count: number, first = 0): Float64Array {
    return new Float64Array(this.memory.buffer, (address >>> 0) + 8 * first, count);
  }

  integers(address: Address, count: number): Int32Array {
    return new Int32Array(this.memory.buffer, address >>> 0, count);
  }

  storeReals(numbers: ArrayLike<number>): Address {
    const address = this.exports.reals(numbers.length);
    this.reals(address, numbers.length).set(numbers);
    return address;
  }

  storeIntegers(numbers: ArrayLike<number>): Address {
    const address = this.exports.integers(numbers.length);
    this.integers(address, numbers.length).set(numbers);
    return address;
  }
}
