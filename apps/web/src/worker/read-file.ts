import { InputError } from "@nadir/files";
import type { InputFile } from "../files/file-roles.ts";

export interface ReadFile {
  readonly file: string;
  readonly content: Uint8Array;
}

export async function readFile({ name: file, source }: InputFile): Promise<ReadFile> {
  const isBundled = typeof source === "string";
  try {
    const body = isBundled ? await fetch(source) : source;
    if ("ok" in body && !body.ok) throw new Error(`status ${body.status}`);
    return { file, content: new Uint8Array(await body.arrayBuffer()) };
  } catch (error) {
    const reason = isBundled
      ? `cannot load it from this page's host (${(error as Error).message})`
      : "cannot read it: it changed or moved since it was added, is a folder, or is too large for a browser; add it again";
    throw new InputError({ file, reason });
  }
}
