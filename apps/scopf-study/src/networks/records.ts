import { createHash } from "node:crypto";
import { mkdir, readFile } from "node:fs/promises";
import { dirname } from "node:path";
import { fileSystemError } from "@nadir/files/internal/node";
import { writeFileAtomically } from "@nadir/files/node";

/** Raise it when a record's fields change, or when the same inputs would give another network. */
export const FORMAT_VERSION = 1;

/** A short name for everything that decides a result. */
export function keyOf(inputs: unknown): string {
  return createHash("sha256")
    .update(JSON.stringify([FORMAT_VERSION, inputs]))
    .digest("hex")
    .slice(0, 16);
}

/** A record that is missing, damaged or of another version counts as work not yet done. */
export async function readRecord<Value>(file: string): Promise<Value | undefined> {
  try {
    const { formatVersion, checksum, value } = JSON.parse(await readFile(file, "utf8"));
    return formatVersion === FORMAT_VERSION && checksum === keyOf(value) ? value : undefined;
  } catch {
    return undefined;
  }
}

export async function writeRecord(file: string, value: unknown): Promise<void> {
  await makeFolder(dirname(file));
  const record = { formatVersion: FORMAT_VERSION, checksum: keyOf(value), value };
  await writeFileAtomically(file, `${JSON.stringify(record, undefined, 2)}\n`);
}

export async function makeFolder(folder: string): Promise<void> {
  await mkdir(folder, { recursive: true }).catch((error) => {
    throw fileSystemError(error, folder, "write");
  });
}
