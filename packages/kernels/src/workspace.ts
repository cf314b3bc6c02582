import { Team, usableThreads } from "./generated/team.ts";
import { instantiate } from "./generated/wasm-module.ts";
import type { Kernels } from "./kernels.ts";
import { SCRATCH_END } from "./scratch-layout.ts";
import { checkThreads } from "./threads-for.ts";
import { WorkspaceLimitError } from "./workspace-limit-error.ts";

const ALIGNMENT = 16;
const MOST_BYTES = 2 ** 32 - ALIGNMENT;
/** Room for the record of assembly/product.ts. */
const PRODUCT_BYTES = 128;

/** The exports of assembly/heap.ts. Addresses arrive as signed integers. */
interface Heap {
  heapTop(): number;
  releaseTo(address: number): void;
  reserve(end: bigint): void;
  allocateUncleared(bytes: bigint): number;
}

/** Those of assembly/products.ts that are no kernels. */
interface Sharing {
  prepareProducts(threads: number): void;
  runPart(kind: number, job: number, part: number): void;
}

/** How a workspace starts. */
export interface WorkspaceOptions {
  /** Bytes to make room for at once. Pages cost nothing until they are written. */
  readonly reserve?: number | undefined;
  /** The most threads that share a large product. No result depends on it. Default 1; with more, `buffer` may be shared memory. */
  readonly threads?: number | undefined;
}

/** One WebAssembly memory, a stack allocator over it, and the kernels that work on it. */
export class Workspace {
  readonly kernels: Kernels;
  readonly #heap: Heap;
  readonly #memory: { readonly buffer: ArrayBuffer };
  readonly #team: Team | undefined;
  readonly #firstBlock: number;

  constructor({ reserve = 0, threads: most = 1 }: WorkspaceOptions = {}) {
    checkThreads(most);
    const threads = most > 1 ? usableThreads(most) : 1;
    const shareOut = (kind: number, job: number, parts: number) => this.#team?.shareOut(kind, job, parts);
    const bytes = endOf(threads * SCRATCH_END + PRODUCT_BYTES, reserve);
    const instance = instantiate<Kernels & Heap & Sharing>(bytes, outOfMemory, {
      imports: { team: { shareOut } },
      shared: threads > 1,
    });
    const { exports, memory } = instance;
    exports.prepareProducts(threads);
    this.kernels = exports;
    this.#heap = exports;
    this.#memory = memory;
    this.#firstBlock = this.#top;
    if (threads === 1) return;
    this.#team = new Team(instance);
    this.#team.size = threads;
    this.#team.weighMemory();
  }

  /** @internal */
  get threadCounts(): { started: number; parts: number; helped: number } {
    return this.#team?.counts ?? { started: 0, parts: 0, helped: 0 };
  }

  /** The whole memory. Growth replaces it and detaches every view of the old one. */
  get buffer(): ArrayBuffer {
    return this.#memory.buffer;
  }

  /** Makes room for `bytes` more, so that allocating them detaches no view. Blocks are padded to 16 bytes. */
  reserve(bytes: number): void {
    this.#heap.reserve(BigInt(endOf(this.#top, bytes)));
    this.#team?.weighMemory();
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
    if (!(address >= this.#firstBlock && address <= this.#top && address % ALIGNMENT === 0)) {
      throw new RangeError(`${address} is not the address of an allocated block`);
    }
    this.#heap.releaseTo(address);
  }

  f64(address: number, count: number): Float64Array<ArrayBuffer> {
    return new Float64Array(this.buffer, address, count);
  }

  f32(address: number, count: number): Float32Array<ArrayBuffer> {
    return new Float32Array(this.buffer, address, count);
  }

  get #top(): number {
    return this.#heap.heapTop() >>> 0;
  }

  #allocate(bytes: number): number {
    const top = this.#top;
    const address = this.#heap.allocateUncleared(BigInt(endOf(top, bytes) - top)) >>> 0;
    this.#team?.weighMemory();
    return address;
  }
}

/** Where a block ends. It refuses sizes that the allocator's integers would misread. */
function endOf(address: number, bytes: number): number {
  if (!(bytes >= 0)) throw new RangeError(`Cannot allocate ${bytes} bytes`);
  const end = address + Math.ceil(bytes / ALIGNMENT) * ALIGNMENT;
  if (end > MOST_BYTES) throw new WorkspaceLimitError(end, "a WebAssembly memory holds at most 4 GiB");
  return end;
}

function outOfMemory(bytes: number): never {
  throw new WorkspaceLimitError(bytes, "the system refused that much WebAssembly memory");
}
