import {
  chmodSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { island } from "@nadir/examples";
import { afterAll, expect, it } from "vitest";
import { runNadir } from "../testing/run-nadir.ts";
import { cacheFile, readCache, writeCache } from "./cache-file.ts";
import { ChunkLoader } from "./chunk-loader.ts";
import { engineFlags } from "./engine-flags.ts";

const root = mkdtempSync(join(tmpdir(), "nadir-launch-"));
afterAll(() => rmSync(root, { recursive: true }));
const newFolder = () => mkdtempSync(join(root, "case-"));
const CODE = new Map([
  ["./a.cjs 1", Buffer.from("one\n")],
  ["./b.cjs 2", Buffer.from("two")],
]);

it("gives the same answer from a new, a kept and a damaged cache, which it mends", async () => {
  const base = newFolder();
  const env = { ...process.env, XDG_CACHE_HOME: base, NODE_DISABLE_COMPILE_CACHE: "" };
  const solve = async () => {
    const { status, stdout, stderr } = await runNadir(["opf", island.raw, "--json"], undefined, { env });
    return [status, stderr, JSON.parse(stdout).objective];
  };
  const first = await solve();
  expect(first).toEqual([0, "", expect.any(Number)]);
  const [file, ...others] = readdirSync(join(base, "nadir")).map((name) => join(base, "nadir", name));
  expect(others).toEqual([]);
  const { ino } = statSync(file);
  expect([await solve(), statSync(file).ino]).toEqual([first, ino]);

  writeFileSync(file, readFileSync(file).fill(7, 50_000, 60_000));
  expect(await solve()).toEqual(first);
  expect(readCache(file).size).toBeGreaterThan(0);
});

it("solves a large file in silence under its own flags, and keeps the code for them", async () => {
  const base = newFolder();
  const large = join(base, "large.raw");
  writeFileSync(large, readFileSync(island.raw, "utf8") + "\n".repeat(100_000));
  writeFileSync(join(base, "large.rop"), readFileSync(island.rop));
  expect(engineFlags(["opf", large], "11.3.244")).not.toBe("");
  expect(engineFlags(["opf", island.raw, join(large, "none")], "11.3.244")).toBe("");
  expect(engineFlags(["simulate", large], "11.3.244") + engineFlags(["opf", large], "12.4.254")).toBe("");
  const env = { ...process.env, XDG_CACHE_HOME: base, NODE_DISABLE_COMPILE_CACHE: "" };
  const solve = async () => {
    const { status, stderr } = await runNadir(["opf", large], undefined, { env });
    const files = readdirSync(join(base, "nadir"));
    return [status, stderr, files.map((name) => statSync(join(base, "nadir", name)).ino)];
  };
  const first = await solve();
  expect(first).toEqual([0, "", [expect.any(Number)]]);
  expect(await solve()).toEqual(first);
});

it("runs without a cache on a Node that has no crc32", async () => {
  const base = newFolder();
  const preload = join(base, "older.cjs");
  writeFileSync(preload, 'delete require("node:zlib").crc32;');
  const env = { XDG_CACHE_HOME: base, NODE_OPTIONS: `--require ${JSON.stringify(preload)}` };
  const { status, stderr } = await runNadir(["--version"], undefined, { env });
  expect([status, stderr, readdirSync(base)]).toEqual([0, "", ["older.cjs"]]);
});

it("runs a changed chunk of the same length, not the code of the old one", () => {
  const folder = newFolder();
  let code = new Map();
  const load = (value) => {
    writeFileSync(join(folder, "a.cjs"), `module.exports = ${value};`);
    const loader = new ChunkLoader(folder, code);
    const outcome = [loader.load("./a.cjs"), loader.hasCompiled];
    code = loader.code();
    return outcome.join();
  };
  expect([1, 1, 2].map(load)).toEqual(["1,true", "1,false", "2,true"]);
  expect(code.size).toBe(1);
});

it("takes nothing from a file that is cut short or has any byte changed", async () => {
  const file = join(newFolder(), "new", "nadir", "code");
  await writeCache(file, CODE);
  expect(readCache(file)).toEqual(CODE);
  const whole = readFileSync(file);
  for (const [at, byte] of whole.entries()) {
    for (const damaged of [whole.subarray(0, at), whole.with(at, byte ^ 1)]) {
      writeFileSync(file, damaged);
      expect(readCache(file).size).toBe(0);
    }
  }
});

it.skipIf(!process.geteuid).each([".", ".."])(
  "keeps out of a folder if others can write to %s",
  async (shared) => {
    const file = join(newFolder(), "nadir", "code");
    await writeCache(file, CODE);
    chmodSync(join(dirname(file), shared), 0o777);
    expect(readCache(file).size).toBe(0);
    rmSync(file);
    await writeCache(file, CODE);
    expect(existsSync(file)).toBe(false);
  },
);

it("does without a cache that cannot be written", async () => {
  const folder = newFolder();
  writeFileSync(join(folder, "file"), "");
  mkdirSync(join(folder, "folder"));
  for (const file of [join(folder, "file", "nadir", "code"), join(folder, "folder")]) {
    await writeCache(file, CODE);
    expect(readCache(file).size).toBe(0);
  }
});

it("has no cache without a home, or when told so", () => {
  expect(cacheFile("/a", [], { HOME: root })).toContain(join(root, ".cache", "nadir"));
  expect(cacheFile("/a", [], { XDG_CACHE_HOME: "relative" })).toBeUndefined();
  expect(cacheFile("/a", [], { HOME: root, NODE_DISABLE_COMPILE_CACHE: "1" })).toBeUndefined();
});
