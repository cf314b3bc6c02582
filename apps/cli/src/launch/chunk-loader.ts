import { readFileSync } from "node:fs";
import { join } from "node:path";
import { Script } from "node:vm";
import { crc32 } from "node:zlib";

/** V8's code for chunks, by the name and checksum of their source. V8 itself compares only the source's length. */
export type CompiledCode = ReadonlyMap<string, Uint8Array>;

/** Slow to load, and required by chunks that seldom call them. */
const DEFERRED = new Set(["node:child_process", "node:crypto", "node:fs/promises"]);

/** Loads the bundle's CommonJS chunks as Node would, but takes their compiled code and gives it back. */
export class ChunkLoader {
  /** Whether some chunk had no code that V8 accepted. */
  hasCompiled = false;
  readonly #folder: string;
  readonly #known: CompiledCode;
  readonly #scripts = new Map<string, Script>();
  readonly #modules = new Map<string, { exports: unknown }>();

  constructor(folder: string, known: CompiledCode) {
    this.#folder = folder;
    this.#known = known;
  }

  readonly load = (name: string): unknown => {
    if (DEFERRED.has(name)) return new Proxy({}, { get: (_target, key) => require(name)[key] });
    if (!name.startsWith("./")) return require(name);
    return (this.#modules.get(name) ?? this.#run(name)).exports;
  };

  /** The code so far, with that of the chunks which only earlier runs loaded. */
  code(): CompiledCode {
    const kept = [...this.#known].filter(([key]) => !this.#modules.has(key.split(" ")[0]));
    return new Map([
      ...kept,
      ...Array.from(this.#scripts, ([key, script]) => [key, script.createCachedData()] as const),
    ]);
  }

  #run(name: string): { exports: unknown } {
    const filename = join(this.#folder, name);
    const source = readFileSync(filename);
    const key = `${name} ${crc32?.(source)}`;
    const cachedData = this.#known.get(key);
    const wrapped = `(function (exports, require, module, __filename, __dirname, importModule) {${source}\n})`;
    const script = new Script(wrapped, { filename, ...(cachedData && { cachedData }) });
    this.hasCompiled ||= !cachedData || script.cachedDataRejected === true;
    // With a prototype of its own, its getters do not clash with those of another chunk, which would slow each access.
    const module = { exports: Object.create({}) };
    this.#scripts.set(key, script);
    this.#modules.set(name, module);
    script.runInThisContext()(module.exports, this.load, module, filename, this.#folder, importModule);
    return module;
  }
}

/** Cached code cannot call `import()`, so the bundle calls this in its place. */
function importModule(name: string): Promise<unknown> {
  return import(name);
}
