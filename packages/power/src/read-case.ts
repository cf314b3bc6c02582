import { existsSync } from "node:fs";
import { extname } from "node:path";
import { InputError } from "@nadir/files";
import { readInputFile } from "@nadir/files/node";
import { type Case, type CaseFile, parseCase, type SideFiles } from "./psse/parse-case.ts";

const SIDE_FILE_CONTENTS = {
  rop: "the units' costs",
  inl: "the units' participation factors",
  con: "the contingencies",
};

/** Which side files to read. */
export interface ReadCaseOptions {
  /** A .con file to read in place of the one beside the case. */
  readonly contingencies?: string | undefined;
  /** Side files whose absence is an error. A .m or .json file holds its own costs, so it needs no .rop file. */
  readonly required?: readonly (keyof SideFiles)[] | undefined;
}

/** Reads a .raw, .m or .json file, and the .rop, .inl and .con files beside it that share its stem. */
export async function readCase(
  path: string,
  { contingencies, required = [] }: ReadCaseOptions = {},
): Promise<Case> {
  const gridFile = await load(path);
  const extension = extname(path);
  if (/^\.(rop|inl|con|dyr|onnx)$/i.test(extension)) {
    throw new InputError({
      file: path,
      reason: `the case must be a PSS/E .raw, MATPOWER .m or PowerModels .json file, not a ${extension} file`,
    });
  }
  const format = extension.toLowerCase();
  const grid =
    format === ".m" ? { matpower: gridFile } : format === ".json" ? { json: gridFile } : { raw: gridFile };
  const stem = path.slice(0, path.length - extension.length);
  const find = (kind: keyof SideFiles): string | undefined =>
    [kind, kind.toUpperCase()].map((ending) => `${stem}.${ending}`).find(existsSync);
  const paths = { rop: find("rop"), inl: find("inl"), con: contingencies ?? find("con") };

  const missing = required.find((kind) => paths[kind] === undefined && ("raw" in grid || kind !== "rop"));
  if (missing) {
    // A fault in the file that the user named is the more useful one to hear of.
    parseCase(grid);
    const reason = `no such file; it has to stand beside the case and hold ${SIDE_FILE_CONTENTS[missing]}`;
    throw new InputError({ file: `${stem}.${missing}`, reason });
  }
  const [rop, inl, con] = await Promise.all(
    [paths.rop, paths.inl, paths.con].map((file) => (file === undefined ? undefined : load(file))),
  );
  return parseCase({ ...grid, rop, inl, con });
}

async function load(file: string): Promise<CaseFile> {
  return { file, content: await readInputFile(file) };
}
