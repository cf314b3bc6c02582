import type { Plugin } from "rolldown";

const RELATIVE_URL =
  /(?<=new URL\(\s*(?:\/\* @vite-ignore \*\/\s*)?["`])[^"`]+(?=["`],\s*import\.meta\.url)/g;

/**
 * Corrects each `new URL(path, import.meta.url)` for its module's move into the bundle. `moves` maps how a
 * path starts to its replacement. A path that it lacks fails the build, since it would fail when run.
 */
export function relocateUrls(moves: Readonly<Record<string, string>>): Plugin {
  return {
    name: "relocate-urls",
    transform: {
      filter: { code: "import.meta.url" },
      handler: (code, file) =>
        code.replace(RELATIVE_URL, (path) => {
          const start = Object.keys(moves).find((candidate) => path.startsWith(candidate));
          if (!start) throw new Error(`${file} refers to ${path}: give its new place in scripts/bundle.ts`);
          return moves[start] + path.slice(start.length);
        }),
    },
  };
}
