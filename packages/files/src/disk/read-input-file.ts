import { readFileSync, statSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { InputError } from "../messages/input-error.ts";
import { fileSystemError } from "./file-system-error.ts";

/** A file up to this size is read sooner than the threads for an asynchronous read start. */
const SMALL_BYTES = 2 ** 22;

/** Reads a whole file. Any failure is an `InputError` that names it. */
export async function readInputFile(file: string): Promise<Uint8Array> {
  try {
    const status = statSync(file);
    // A device such as /dev/zero never ends.
    if (status.isCharacterDevice()) {
      throw new InputError({ file, reason: "cannot read: this is a device, not a file" });
    }
    return status.isFile() && status.size <= SMALL_BYTES ? readFileSync(file) : await readFile(file);
  } catch (error) {
    throw fileSystemError(error, file, "read");
  }
}
