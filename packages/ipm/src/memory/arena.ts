import { instantiate } from "../generated/wasm-module.ts";
import { ProgramError } from "../program/program-error.ts";
import { bindLoops, type Loops } from "./loops.ts";

/** Room for the module's own data, which lies below the heap. */
const STATIC_BYTES = 65536;

/** The allocator of @nadir/kernels. Addresses arrive as signed integers. */
type Heap = {
  allocate(bytes: bigint): number;
  heapTop(): number;
  releaseTo(address: number): void;
};

/** The memory of one solve. It never grows, so its arrays stay valid; pages cost nothing until they are written. */
export class Arena {
  readonly loops: Loops;
  private readonly buffer: ArrayBuffer;
  private readonly heap: Heap;

  constructor(bytes: number) {
    const { exports, memory } = instantiate<Heap & WebAssembly.Exports>(STATIC_BYTES + bytes, outOfMemory, {
      imports: { bounds: { logarithm: Math.log } },
      fixed: true,
    });
    const { allocate, heapTop, releaseTo, ...loops } = exports;
    this.heap = { allocate, heapTop, releaseTo };
    this.buffer = memory.buffer;
    this.loops = bindLoops(loops, this.buffer);
  }

  /** Zeros. */
  reals(count: number): Float64Array {
    return new Float64Array(this.buffer, this.allocate(8 * count), count);
  }

  integers(count: number): Int32Array {
    return new Int32Array(this.buffer, this.allocate(4 * count), count);
  }

  copyReals(values: ArrayLike<number>): Float64Array {
    const copy = this.reals(values.length);
    copy.set(values);
    return copy;
  }

  copyIntegers(values: ArrayLike<number>): Int32Array {
    const copy = this.integers(values.length);
    copy.set(values);
    return copy;
  }

  /** Runs a task, and then frees every array that it allocated. */
  async scoped<Result>(task: () => Promise<Result>): Promise<Result> {
    const top = this.heap.heapTop();
    const result = await task();
    this.heap.releaseTo(top);
    return result;
  }

  /** Likewise, for a task that does not wait. */
  withScratch(task: () => void): void {
    const top = this.heap.heapTop();
    task();
    this.heap.releaseTo(top);
  }

  private allocate(bytes: number): number {
    return this.heap.allocate(BigInt(bytes)) >>> 0;
  }
}

function outOfMemory(bytes: number): never {
  const size = `${(bytes / 2 ** 30).toFixed(1)} GiB`;
  const cause =
    bytes < 2 ** 32 - 16 ? `${size} of memory, which the system refused` : "more than the solver's 4 GiB";
  throw new ProgramError("program", `needs ${cause}`);
}
