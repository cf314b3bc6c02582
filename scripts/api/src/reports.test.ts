import { basename } from "node:path";
import { fileURLToPath } from "node:url";
import { describe, expect, test } from "vitest";
import { extractReports } from "./extract-reports.ts";
import { publishedPackages } from "./published-packages.ts";

const packages = publishedPackages(fileURLToPath(new URL("../../..", import.meta.url)));
const reports = extractReports(packages);

describe.each(packages.map((published, at) => ({ ...published, ...reports[at] })))(
  "$name",
  ({ folder, text, faults }) => {
    test("matches its report; after an intended change, run `pnpm api`", async () => {
      await expect(text).toMatchFileSnapshot(`../reports/${basename(folder)}.txt`);
    });

    test("documents every export, and exports every type that they use", () => {
      expect(faults).toEqual([]);
    });
  },
);
