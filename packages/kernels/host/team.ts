// The host's side of assembly/team.ts. scripts/embed-wasm.ts copies it beside a module that shares out work, so
// that its package needs no other at run time. It asks for Node's modules as it runs, so a browser can load it.

/** Each costs an engine and scratch memory, and the work that cannot be shared out leaves little for more to gain. */
const MOST_THREADS = 16;
/** Milliseconds of shareable work that the caller does before each start of a helper, which must pay for itself. */
const PATIENCE = 10;
/** A helper ends after this many idle milliseconds, and so lets go of the memory. It is started again if need be. */
const IDLE_LIMIT = 1000;
/** Looks at the board before a thread sleeps: about as long as waking it would take. */
const SPINS = 5000;

// The board's slots. From PRESENT on there is one for each thread, which is 1 from its start until it ends of idleness.
const [UNCLAIMED, UNFINISHED, KIND, JOB, PARTS, PAGES, FAILED, HELPED, PRESENT] = [0, 1, 2, 3, 4, 5, 6, 7, 8];

// It is text so that bundlers have no file to find. A job is read only after a claim, when it cannot change.
const HELPER = `
const { module, memory, board, thread } = process.getBuiltinModule("node:worker_threads").workerData;
const imports = { env: { memory } };
for (const entry of WebAssembly.Module.imports(module)) {
  if (entry.kind !== "function") continue;
  (imports[entry.module] ??= {})[entry.name] = () => { throw new Error("A helper called " + entry.name); };
}
const { enlist, runPart } = new WebAssembly.Instance(module, imports).exports;
enlist(thread);
for (let pages = 0, spins = 0; ; ) {
  const unclaimed = Atomics.load(board, ${UNCLAIMED});
  if (unclaimed <= 0) {
    if (++spins > ${SPINS} && Atomics.wait(board, ${UNCLAIMED}, unclaimed, ${IDLE_LIMIT}) === "timed-out") break;
    continue;
  }
  const ticket = Atomics.sub(board, ${UNCLAIMED}, 1);
  if (ticket <= 0) continue;
  try {
    // An instance may not yet know that another thread has grown the memory.
    if (pages < board[${PAGES}]) pages = memory.grow(0);
    runPart(board[${KIND}], board[${JOB}], board[${PARTS}] - ticket);
    Atomics.add(board, ${HELPED}, 1);
  } catch {
    Atomics.store(board, ${FAILED}, 1);
  }
  if (Atomics.sub(board, ${UNFINISHED}, 1) === 1) Atomics.notify(board, ${UNFINISHED});
  spins = 0;
}
Atomics.store(board, ${PRESENT} + thread, 0);
`;

interface NodeModules {
  "node:fs": { readFileSync(path: string, encoding: "utf8"): string };
  "node:os": { availableParallelism(): number };
  "node:worker_threads": {
    isMainThread: boolean;
    Worker: new (
      source: string,
      options: object,
    ) => { unref(): void; on(event: "error", listener: () => void): void };
  };
}

interface NodeProcess {
  readonly env: Record<string, string | undefined>;
  getBuiltinModule?<Name extends keyof NodeModules>(name: Name): NodeModules[Name];
}

const node = (): NodeProcess | undefined => (globalThis as { process?: NodeProcess }).process;

/** The cores that this process may use: 1 in a browser. Not every cluster confines a job to those that Slurm gave it. */
export function allottedCpus(
  environment: Readonly<Record<string, string | undefined>> = node()?.env ?? {},
  available = node()?.getBuiltinModule?.("node:os").availableParallelism() ?? 1,
): number {
  const allotted = Number(environment.SLURM_CPUS_PER_TASK ?? environment.SLURM_CPUS_ON_NODE);
  return Number.isInteger(allotted) && allotted > 0 ? Math.min(allotted, available) : available;
}

/**
 * How many threads a team may have: 1 where none can be started. The default is the cores that the process may
 * use, but 1 in a worker, whose pool is taken to have the others.
 */
export function usableThreads(requested: number | undefined): number {
  const host = node();
  if (!host?.getBuiltinModule || typeof SharedArrayBuffer === "undefined" || hasAddressLimit()) return 1;
  const wanted =
    requested ?? (host.getBuiltinModule("node:worker_threads").isMainThread ? allottedCpus() : 1);
  return Math.min(wanted, MOST_THREADS);
}

/** Under `ulimit -v`, V8 aborts the whole process if a new thread cannot reserve its addresses. */
function hasAddressLimit(): boolean {
  try {
    const limits = node()?.getBuiltinModule?.("node:fs").readFileSync("/proc/self/limits", "utf8");
    return /^Max address space +\d/m.test(limits ?? "");
  } catch {
    // Only Linux has the file.
    return false;
  }
}

/** An instance on a shared memory. */
export interface SharedInstance {
  readonly module: WebAssembly.Module;
  readonly memory: { readonly buffer: ArrayBufferLike };
  readonly exports: { runPart(kind: number, job: number, part: number): void };
}

/** The calling thread and its helpers. The caller takes every part that no helper claims, so it never waits for one to start. */
export class Team {
  /** How many threads the work can keep busy, the caller included. At most what the module has made room for. */
  size = 1;
  readonly #instance: SharedInstance;
  readonly #board = new Int32Array(new SharedArrayBuffer(4 * (PRESENT + MOST_THREADS)));
  readonly #ballast: WebAssembly.Memory[] = [];
  #weighedPages = 0;
  #shortHandedTime = 0;
  #started = 0;
  #parts = 0;

  constructor(instance: SharedInstance) {
    this.#instance = instance;
  }

  /**
   * Call this when the memory may have grown. V8 does not count shared memory towards its next collection, so dropped
   * teams would pile up. It does count an unshared memory of the same size, whose pages cost nothing while untouched.
   */
  weighMemory(): void {
    const pages = this.#pages - this.#weighedPages;
    if (pages === 0) return;
    this.#weighedPages += pages;
    try {
      this.#ballast.push(new WebAssembly.Memory({ initial: pages, maximum: pages }));
    } catch {
      // Addresses are short, and that sets off collections too.
    }
  }

  get #pages(): number {
    return this.#instance.memory.buffer.byteLength / 65536;
  }

  /** The helpers started so far, the parts shared out, and how many of those the helpers did. */
  get counts(): { started: number; parts: number; helped: number } {
    return { started: this.#started, parts: this.#parts, helped: Atomics.load(this.#board, HELPED) };
  }

  shareOut(kind: number, job: number, parts: number): void {
    const board = this.#board;
    board[KIND] = kind;
    board[JOB] = job;
    board[PARTS] = parts;
    board[PAGES] = this.#pages;
    board[FAILED] = 0;
    Atomics.store(board, UNFINISHED, parts);
    Atomics.store(board, UNCLAIMED, parts);
    Atomics.notify(board, UNCLAIMED, parts - 1);
    this.#parts += parts;
    for (let ticket = this.#claim(); ticket > 0; ticket = this.#claim()) {
      const start = performance.now();
      this.#instance.exports.runPart(kind, job, parts - ticket);
      Atomics.sub(board, UNFINISHED, 1);
      this.#recruit(performance.now() - start);
    }
    for (let spins = 0; ; spins++) {
      const unfinished = Atomics.load(board, UNFINISHED);
      if (unfinished === 0) break;
      if (spins > SPINS) Atomics.wait(board, UNFINISHED, unfinished);
    }
    if (board[FAILED]) throw new Error("A helper thread failed. Set threads to 1 to do without them");
  }

  /** The count of parts that were unclaimed. If it is positive, the first of them is now the caller's. */
  #claim(): number {
    return Atomics.sub(this.#board, UNCLAIMED, 1);
  }

  #recruit(elapsed: number): void {
    for (let thread = 1, isCounted = false; thread < this.size; thread++) {
      if (Atomics.load(this.#board, PRESENT + thread)) continue;
      if (!isCounted) this.#shortHandedTime += elapsed;
      isCounted = true;
      if (this.#shortHandedTime < PATIENCE) return;
      this.#shortHandedTime -= PATIENCE;
      this.#start(thread);
    }
  }

  /** A helper that cannot start stays marked as present, so it is not tried again. The others do its share. */
  #start(thread: number): void {
    const { module, memory } = this.#instance;
    const workerData = { module, memory, board: this.#board, thread };
    Atomics.store(this.#board, PRESENT + thread, 1);
    const threads = node()?.getBuiltinModule?.("node:worker_threads");
    if (!threads) return;
    try {
      // It takes none of the process's preloads and loaders, and leaves its streams alone.
      const options = { eval: true, workerData, execArgv: [], env: {}, stdout: true, stderr: true };
      const helper = new threads.Worker(HELPER, options);
      helper.on("error", ignore);
      helper.unref();
      this.#started++;
    } catch {
      // Node's permission model, or a limit on processes, forbids threads.
    }
  }
}

function ignore(): void {}
