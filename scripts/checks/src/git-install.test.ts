import { existsSync, mkdirSync, readdirSync, symlinkSync } from "node:fs";
import { delimiter, join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, it } from "vitest";
import { expectWorkingCommand, NADIR } from "./testing/expect-working-command.ts";
import { scratchFolder, userProject } from "./testing/user-project.ts";
import { ROOT } from "./workspace.ts";

const scratch = await scratchFolder();

/** A folder of links to the programs on the path, without pnpm and the checkout's tools. */
function pathWithoutPnpm(): string {
  const links = join(scratch, "bin");
  mkdirSync(links);
  const folders = (process.env.PATH ?? "")
    .split(delimiter)
    .filter((folder) => !folder.includes("node_modules") && existsSync(folder));
  const taken = new Set(["pnpm", "pnpx"]);
  for (const folder of folders) {
    for (const program of readdirSync(folder)) {
      if (!taken.has(program)) symlinkSync(join(folder, program), join(links, program));
      taken.add(program);
    }
  }
  return links;
}

it("the latest commit installs from git with npm alone", { timeout: 900_000 }, async ({ skip }) => {
  skip(!process.env.NADIR_GIT_INSTALL, "it builds everything again; run npm run test:git-install");
  const run = await userProject(join(scratch, "project"), {
    packages: [`git+${pathToFileURL(ROOT)}`],
    // The native runtime then downloads no CUDA libraries.
    env: { PATH: pathWithoutPnpm(), ONNXRUNTIME_NODE_INSTALL: "skip" },
  });
  await expectWorkingCommand(run);
  // The study adds child processes and the plotting library.
  const { table2 } = JSON.parse(await run(NADIR, "study", "--sizes=7k", "--json"));
  expect(table2).toContainEqual(expect.objectContaining({ status: "optimal" }));
  expect(table2).not.toContainEqual(expect.objectContaining({ status: "crashed" }));
});
