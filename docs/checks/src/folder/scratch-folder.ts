import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll } from "vitest";

/** A temporary folder that lasts as long as the calling test file. */
export function scratchFolder(): string {
  const folder = mkdtempSync(join(tmpdir(), "nadir-docs-"));
  afterAll(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}
