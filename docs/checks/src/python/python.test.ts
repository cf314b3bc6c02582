import { spawnSync } from "node:child_process";
import { existsSync, mkdirSync } from "node:fs";
import { join } from "node:path";
import { readOnnx } from "@nadir/onnx/node";
import { expect, test } from "vitest";
import { scratchFolder } from "../folder/scratch-folder.ts";
import { readPages } from "../pages/read-pages.ts";

const PYTHON = process.env.NADIR_PYTHON ?? "/usr/bin/python3";

/** Parses the recipe on standard input, and prints the modules that it imports and this Python lacks. */
const LIST_MISSING = `
import ast, importlib.util, sys
nodes = list(ast.walk(ast.parse(sys.stdin.read())))
names = [alias.name for node in nodes if isinstance(node, ast.Import) for alias in node.names]
names += [node.module for node in nodes if isinstance(node, ast.ImportFrom)]
print(*sorted(top for top in {name.split(".")[0] for name in names} if not importlib.util.find_spec(top)))`;

const scratch = scratchFolder();
const recipes = readPages().flatMap(({ blocks }) => blocks.filter(({ language }) => language === "python"));

for (const [index, { place, text }] of recipes.entries()) {
  test(`${place} runs`, async ({ skip }) => {
    skip(!existsSync(PYTHON), `needs ${PYTHON}, or another Python in NADIR_PYTHON`);
    const parsed = spawnSync(PYTHON, ["-c", LIST_MISSING], { input: text, encoding: "utf8" });
    expect(parsed.status, parsed.stderr).toBe(0);
    skip(parsed.stdout.trim() !== "", `parsed only, as ${PYTHON} lacks ${parsed.stdout.trim()}`);

    const cwd = join(scratch, String(index));
    mkdirSync(cwd);
    const run = spawnSync(PYTHON, ["-"], { input: text, cwd, encoding: "utf8" });
    expect(run.status, run.stderr).toBe(0);
    if (text.includes("net.onnx")) expect((await readOnnx(join(cwd, "net.onnx"))).inputCount).toBe(5);
  });
}
