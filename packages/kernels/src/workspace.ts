import { wasmModule } from "./generated/wasm-module.ts";
import type { Kernels } from "./kernels.ts";
import { SCRATCH_END } from "./scratch-layout.ts";
import { WorkspaceLimitError } from "./workspace-limit-error.ts";

const PAGE_BYTES = 65536;
const MAXIMUM_PAGES = 65536;
const ALIGNMENT = 16;

/** How a workspace starts. */
export interface WorkspaceOptions {
  /** Bytes to make room for at once. Pages cost nothing until they are written. */
  readonly reserve?: number | undefined;
}

/** One WebAssembly memory, a stack allocator over it, and the kernels that work on it. */
export class Workspace {
  readonly kernels: Kernels;
  readonly #memory: WebAssembly.Memory;
  #top = SCRATCH_END;

  constructor({ reserve = 0 }: WorkspaceOptions = {}) {
    const end = this.#endOf(reserve);
    this.#memory = obtain(end, () => new WebAssembly.Memory({ initial: Math.ceil(end / PAGE_BYTES) }));
    const { exports } = new WebAssembly.Instance(wasmModule(), { env: { memory: this.#memory } });
    this.kernels = exports as unknown as Kernels;
  }

  /** The whole memory. Growth replaces it and detaches every view of the old one. */
  get buffer(): ArrayBuffer {
    return this.#memory.buffer;
  }

  /** Makes room for `bytes` more, so that allocating them detaches no view. Blocks are padded to 16 bytes. */
  reserve(bytes: number): void {
    const end = this.#endOf(bytes);
    const pages = this.buffer.byteLength / PAGE_BYTES;
    const needed = Math.ceil(end / PAGE_BYTES);
    if (needed <= pages) return;
    const target = Math.max(needed, Math.min(Math.ceil(pages * 1.25), MAXIMUM_PAGES));
    obtain(end, () => this.#memory.grow(target - pages));
  }

  /** The address of `count` float64 values: zeros, unless the space was released before. */
  allocateF64(count: number): number {
    return this.#allocate(count * 8);
  }

  /** The address of `count` float32 values: zeros, unless the space was released before. */
  allocateF32(count: number): number {
    return this.#allocate(count * 4);
  }

  /** Frees the block at `address` and every block allocated after it. */
  release(address: number): void {
    if (!(address >= SCRATCH_END && address <= this.#top && address % ALIGNMENT === 0)) {
      throw new RangeError(`${address} is not the address of an allocated block`);
    }
    this.#top = address;
  }

  f64(address: number, count: number): Float64Array<ArrayBuffer> {
    return new Float64Array(this.buffer, address, count);
  }

  f32(address: number, count: number): Float32Array<ArrayBuffer> {
    return new Float32Array(this.buffer, address, count);
  }

  #allocate(bytes: number): number {
    this.reserve(bytes);
    const address = this.#top;
    this.#top = this.#endOf(bytes);
    return address;
  }

  #endOf(bytes: number): number {
    if (!(bytes >= 0)) throw new RangeError(`Cannot allocate ${bytes} bytes`);
    const end = this.#top + Math.ceil(bytes / ALIGNMENT) * ALIGNMENT;
    if (end > MAXIMUM_PAGES * PAGE_BYTES) {
      throw new WorkspaceLimitError(end, "a WebAssembly memory holds at most 4 GiB");
    }
    return end;
  }
}

function obtain<T>(bytes: number, request: () => T): T {
  try {
    return request();
  } catch (cause) {
    throw new WorkspaceLimitError(bytes, "the system refused that much WebAssembly memory", { cause });
  }
}
