import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";

export interface PublishedPackage {
  readonly name: string;
  readonly folder: string;
  /** The declaration file of each subpath that is public. */
  readonly subpaths: Readonly<Record<string, string>>;
}

interface Manifest {
  readonly name: string;
  readonly private?: boolean;
  readonly exports?: Readonly<Record<string, string | { readonly types?: string }>>;
}

/** Found from the folders, so that a new package or subpath cannot go without a report. */
export function publishedPackages(root: string): PublishedPackage[] {
  const within = (parent: string) => readdirSync(join(root, parent)).map((name) => join(root, parent, name));
  return [...within("packages"), ...within("apps"), join(root, "examples")].flatMap((folder) => {
    const file = join(folder, "package.json");
    if (!existsSync(file)) return [];
    const manifest: Manifest = JSON.parse(readFileSync(file, "utf8"));
    const subpaths = Object.entries(manifest.exports ?? {}).flatMap(([subpath, target]) =>
      typeof target === "string" || !target.types || subpath.startsWith("./internal")
        ? []
        : [[subpath, join(folder, target.types)]],
    );
    if (manifest.private || subpaths.length === 0) return [];
    return { name: manifest.name, folder, subpaths: Object.fromEntries(subpaths) };
  });
}
