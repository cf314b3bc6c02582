// Bundles the command into dist/, as loading hundreds of small modules takes longer than a small solve.
// Each dynamic import stays a chunk of its own. Only what package.json installs for users is left out.
import { cp, readdir, readFile, rm } from "node:fs/promises";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { type BuildOptions, build } from "rolldown";
import { decodeNatively } from "./decode-natively.ts";
import { delegateImports } from "./delegate-imports.ts";
import { licenseNotices } from "./license-notices.ts";
import { plainExports } from "./plain-exports.ts";
import { relocateUrls } from "./relocate-urls.ts";

const beside = (name: string, path: string): string =>
  fileURLToPath(new URL(path, import.meta.resolve(name)));
const { dependencies, optionalDependencies } = JSON.parse(await readFile("package.json", "utf8"));

const modules = {
  input: {
    index: "src/index.ts",
    worker: beside("@nadir/stability", "simulation/worker.js"),
    "outage-worker": beside("@nadir/power", "scopf/screening/threads/outage-worker.js"),
    child: beside("@nadir/scopf-study", "experiment/child.js"),
  },
  platform: "node",
  external: Object.keys({ ...dependencies, ...optionalDependencies }),
  plugins: [
    relocateUrls({
      "../../dist/simulation/worker.js": "./worker.js",
      "../../../../dist/scopf/screening/threads/outage-worker.js": "./outage-worker.js",
      "../../dist/experiment/child.js": "./child.js",
      "../island/": "./island/",
      "../../bin/": "../bin/",
      "../../package.json": "../package.json",
    }),
    decodeNatively(),
    licenseNotices("THIRD-PARTY-NOTICES.txt"),
  ],
  onLog: (level, log, report) => report(log.code === "UNRESOLVED_IMPORT" ? "error" : level, log),
  output: { dir: "dist", chunkFileNames: "[name].js", comments: { legal: true, jsdoc: false } },
} satisfies BuildOptions;

// Importers and workers get ES modules. The command's own process gets scripts, whose compiled code Node 20 can cache.
const scripts = {
  ...modules,
  input: { index: modules.input.index, launch: "src/launch/launch.ts" },
  output: {
    ...modules.output,
    format: "cjs",
    strict: true,
    entryFileNames: "[name].cjs",
    chunkFileNames: "[name].cjs",
    plugins: [delegateImports("launch"), plainExports()],
  },
} satisfies BuildOptions;

const output = [...(await build(scripts)).output, ...(await build(modules)).output];

const written = new Set(output.map(({ fileName }) => fileName));
for (const name of await readdir("dist")) {
  if (!written.has(name)) await rm(join("dist", name), { recursive: true });
}
await cp(beside("@nadir/examples", "../island"), "dist/island", { recursive: true });
