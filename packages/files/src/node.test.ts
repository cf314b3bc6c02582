import { mkdtemp, readdir, readFile, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, expect, test } from "vitest";
import { readInputFile, writeFileAtomically } from "./node.ts";

const folder = await mkdtemp(join(tmpdir(), "nadir-files-"));
afterAll(() => rm(folder, { recursive: true }));

test("a write that fails midway keeps the old file and leaves nothing behind", async () => {
  const file = join(folder, "result.txt");
  await writeFileAtomically(file, "old");
  function* failing() {
    yield "new";
    throw new Error("stopped");
  }
  await expect(writeFileAtomically(file, failing())).rejects.toThrow("stopped");
  expect(await readFile(file, "utf8")).toBe("old");
  expect(await readdir(folder)).toEqual(["result.txt"]);
});

test("file faults name the file and the cause", async () => {
  await expect(readInputFile(join(folder, "absent"))).rejects.toThrow(/absent: cannot read: no such file/);
  await expect(readInputFile(folder)).rejects.toThrow(/a folder, not a file/);
  await expect(writeFileAtomically(join(folder, "a", "b"), "")).rejects.toThrow(/b: cannot write: no such/);
});
