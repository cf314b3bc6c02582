import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

type Versions = Readonly<Record<string, string>>;

export interface Manifest {
  readonly name: string;
  readonly private?: boolean;
  readonly exports?: Readonly<Record<string, string | { readonly default: string }>>;
  readonly scripts?: Readonly<Record<string, string>>;
  readonly dependencies?: Versions;
  readonly optionalDependencies?: Versions;
  readonly peerDependencies?: Versions;
  readonly devDependencies?: Versions;
}

export interface Member {
  readonly name: string;
  /** From the root, with forward slashes. */
  readonly folder: string;
  readonly manifest: Manifest;
}

export const ROOT = fileURLToPath(new URL("../../../", import.meta.url));

export const readText = (...path: string[]): string => readFileSync(join(ROOT, ...path), "utf8");

export const rootManifest: Manifest = JSON.parse(readText("package.json"));

/** The packages that make up the product. */
export const members: readonly Member[] = ["apps", "packages"]
  .flatMap((parent) => readdirSync(join(ROOT, parent)).map((name) => `${parent}/${name}`))
  .concat("examples")
  .filter((folder) => existsSync(join(ROOT, folder, "package.json")))
  .map((folder) => {
    const manifest: Manifest = JSON.parse(readText(folder, "package.json"));
    return { name: manifest.name, folder, manifest };
  });

export const published = members.filter(({ manifest }) => !manifest.private);

/** What installing the package brings, or asks for. */
export function runtimeDependencies(manifest: Manifest): string[] {
  const { dependencies, optionalDependencies, peerDependencies } = manifest;
  return Object.keys({ ...dependencies, ...optionalDependencies, ...peerDependencies }).sort();
}

/** A package's TypeScript files, from the root. */
export function sourceFiles(folder: string): string[] {
  return readdirSync(join(ROOT, folder), { withFileTypes: true }).flatMap((entry) => {
    const path = `${folder}/${entry.name}`;
    if (!entry.isDirectory()) return /\.tsx?$/.test(path) ? [path] : [];
    return /^(node_modules|dist|\..*)$/.test(entry.name) ? [] : sourceFiles(path);
  });
}

export const isTestFile = (path: string): boolean => /\.test\.|\/testing\//.test(path);
