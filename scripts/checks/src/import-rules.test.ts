import { describe, expect, it } from "vitest";
import { findImports, packageOf } from "./find-imports.ts";
import { directionFault, isNodeSubpath, LAYERS, nodeImports } from "./import-rules.ts";
import { members, published, readText, rootManifest, runtimeDependencies, sourceFiles } from "./workspace.ts";

const known = new Map<string, string[]>();
function importsOf(file: string): string[] {
  const imports = known.get(file) ?? findImports(file, readText(file));
  known.set(file, imports);
  return imports;
}

describe.each(members)("$name", (member) => {
  const { name, folder, manifest } = member;
  const files = sourceFiles(folder);

  it("imports only from the packages that it may", () => {
    expect([...LAYERS.keys()]).toContain(name);
    const faults = files.flatMap((file) =>
      importsOf(file).flatMap((specifier) => directionFault(member, file, specifier) ?? []),
    );
    expect(faults).toEqual([]);
  });

  it("declares every package that it imports, but for the root's tools", () => {
    const tools = Object.keys({ ...manifest.devDependencies, ...rootManifest.devDependencies });
    const declared = [name, ...runtimeDependencies(manifest), ...tools];
    const imported = files.flatMap(importsOf).flatMap((specifier) => packageOf(specifier) ?? []);
    expect(imported.filter((target) => !declared.includes(target))).toEqual([]);
  });

  it("has test and bench scripts", () => {
    expect(Object.keys(manifest.scripts ?? {})).toEqual(expect.arrayContaining(["test", "bench"]));
  });
});

it.each(published)("$name uses each of its devDependencies", ({ folder, manifest }) => {
  const imported = new Set(sourceFiles(folder).flatMap(importsOf).map(packageOf));
  const unused = Object.keys(manifest.devDependencies ?? {}).filter(
    (target) => !imported.has(target.replace(/^@types\//, "")),
  );
  expect(unused).toEqual([]);
});

// The command is for Node, and the examples package gives the paths of files.
const portable = published.filter(({ name }) => !["@nadir/cli", "@nadir/examples"].includes(name));

it.each(portable)("$name needs Node only behind a /node subpath", ({ folder, manifest }) => {
  // What an app keeps internal serves the command.
  const forNode = (subpath: string) =>
    isNodeSubpath(subpath) || (folder.startsWith("apps/") && subpath === "./internal");
  const entries = Object.entries(manifest.exports ?? {}).flatMap(([subpath, target]) =>
    typeof target === "string" || forNode(subpath)
      ? []
      : `${folder}/${target.default.replace(/^\.\/dist\/(.*)\.js$/, "src/$1.ts")}`,
  );
  expect(entries).not.toEqual([]);
  expect(entries.flatMap((entry) => nodeImports(entry, importsOf))).toEqual([]);
});

describe("the rules", () => {
  it("see every kind of import, and none in a comment or a string", () => {
    const code = `import type { A } from "a"; import "b"; export * from "c"; export { d } from "d";
      await import("e"); type F = import("f").F; const text = 'import "g"'; // import "h"`;
    expect(findImports("file.ts", code)).toEqual([..."abcdef"]);
  });

  it.each([
    ["src/a.ts", "@nadir/onnx/node", "upward"],
    ["src/a.test.ts", "@nadir/dynamics", "upward"],
    ["src/a.ts", "@nadir/nn", "must not know of"],
    ["src/a.ts", "../../nn/src/index.ts", "out of its package"],
  ])("refuse that %s of @nadir/power imports %s", (file, specifier, reason) => {
    const owner = { name: "@nadir/power", folder: "packages/power" };
    expect(directionFault(owner, `${owner.folder}/${file}`, specifier)).toContain(reason);
  });

  it("follow imports to Node through other modules", () => {
    const graph: Record<string, string[]> = {
      "index.ts": ["./a/b.ts"],
      "a/b.ts": ["../index.ts", "fs", "@nadir/files/node", "@nadir/files"],
    };
    expect(nodeImports("index.ts", (file) => graph[file])).toEqual([
      "a/b.ts imports fs",
      "a/b.ts imports @nadir/files/node",
    ]);
  });
});
