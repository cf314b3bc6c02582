import { existsSync, readdirSync, readFileSync } from "node:fs";
import { availableParallelism } from "node:os";
import { basename, dirname } from "node:path";
import { defineConfig } from "vitest/config";

/** The test files that replace a module, and so cannot share their modules with others. */
const mocking = (existsSync("src") ? readdirSync("src", { recursive: true, encoding: "utf8" }) : [])
  .map((path) => `src/${path.replaceAll("\\", "/")}`)
  .filter((path) => path.endsWith(".test.ts") && /\bvi\.(mock|doMock)\(/.test(readFileSync(path, "utf8")));

/** Apps are built last, so their suites start last, and would otherwise leave cores idle. */
const isApp = basename(dirname(process.cwd())) === "apps";

export default defineConfig({
  test: {
    testTimeout: 60_000,
    hookTimeout: 60_000,
    // Every core is busy with tests, so threads that help to collect garbage only get in the way.
    execArgv: ["--single-threaded-gc", "--min-semi-space-size=16"],
    ...(isApp && { maxWorkers: availableParallelism() }),
    // Built packages load through Node itself: the module runner's import wrappers slow hot loops.
    server: { deps: { external: [/\/(packages|apps)\/[^/]+\/dist\//] } },
    projects: [
      // Files that share a process load the packages, and warm them up, only once.
      {
        extends: true,
        test: { name: "shared", include: ["src/**/*.test.ts"], exclude: mocking, isolate: false },
      },
      { extends: true, test: { name: "isolated", include: mocking } },
    ],
  },
});
