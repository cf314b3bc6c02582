import { isBuiltin } from "node:module";
import { posix } from "node:path";
import { packageOf } from "./find-imports.ts";
import { isTestFile } from "./workspace.ts";

/**
 * From the top down, each package with those that its product code may import besides @nadir/files. Apps,
 * examples and tests may import any row below their own.
 */
export const LAYERS: ReadonlyMap<string, readonly string[] | "any below"> = new Map(
  Object.entries({
    "@nadir/cli": "any below",
    "@nadir/web": "any below",
    "@nadir/scopf-study": "any below",
    "@nadir/report": ["@nadir/stability", "@nadir/dynamics", "@nadir/power", "@nadir/model"],
    // The examples serve only its script that trains the island's surrogate.
    "@nadir/stability": [
      "@nadir/examples",
      "@nadir/dynamics",
      "@nadir/onnx",
      "@nadir/power",
      "@nadir/nn",
      "@nadir/model",
    ],
    "@nadir/examples": "any below",
    "@nadir/dynamics": ["@nadir/power", "@sparse/ldl"],
    "@nadir/onnx": ["@nadir/nn", "@nadir/model", "@nadir/kernels"],
    "@nadir/power": ["@nadir/model", "@sparse/ldl", "@nadir/kernels"],
    "@nadir/nn": ["@nadir/model", "@nadir/kernels"],
    "@nadir/model": ["@nadir/ad", "@nadir/ipm"],
    "@nadir/ipm": ["@sparse/ldl", "@nadir/kernels"],
    "@nadir/ad": ["@nadir/kernels"],
    "@sparse/ldl": ["@nadir/kernels"],
    "@nadir/kernels": [],
    "@nadir/files": [],
  } as const),
);
const ORDER = [...LAYERS.keys()];

/** Why `file`, of the package `owner`, may not import `specifier`; undefined if it may. */
export function directionFault(
  owner: { name: string; folder: string },
  file: string,
  specifier: string,
): string | undefined {
  if (specifier.startsWith(".")) {
    const target = posix.join(file, "..", specifier);
    const isInside = target.startsWith(`${owner.folder}/`) || target === "vitest.shared.ts";
    return isInside ? undefined : `${file} reaches out of its package to ${specifier}`;
  }
  const target = packageOf(specifier);
  if (!target || !LAYERS.has(target) || target === owner.name) return undefined;
  if (ORDER.indexOf(target) < ORDER.indexOf(owner.name)) return `${file} imports upward from ${target}`;
  const allowed = LAYERS.get(owner.name);
  const isAllowed =
    allowed === "any below" || isTestFile(file) || target === "@nadir/files" || allowed?.includes(target);
  return isAllowed ? undefined : `${file} imports ${target}, which ${owner.name} must not know of`;
}

/** The imports that need Node, among all that `entry` reaches within its package. */
export function nodeImports(entry: string, importsOf: (file: string) => readonly string[]): string[] {
  const reached = new Set([entry]);
  const faults: string[] = [];
  for (const file of reached) {
    for (const specifier of importsOf(file)) {
      if (specifier.startsWith(".")) reached.add(posix.join(file, "..", specifier));
      else if (isBuiltin(specifier) || isNodeSubpath(specifier)) faults.push(`${file} imports ${specifier}`);
    }
  }
  return faults;
}

export const isNodeSubpath = (specifier: string): boolean => /\/node(\/|$)/.test(specifier);
