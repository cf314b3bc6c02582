import { existsSync } from "node:fs";
import { readInputFile } from "@nadir/files/node";
import { type OmltBounds, type ParseOmltBoundsOptions, parseOmltBounds } from "./parse-omlt-bounds.ts";

/** The bounds in `model.onnx.bounds.json`, as OMLT names it, or else `model.bounds.json`. Undefined if neither exists. */
export async function readOmltBounds(
  modelFile: string,
  { shape }: Pick<ParseOmltBoundsOptions, "shape">,
): Promise<(OmltBounds & { readonly file: string }) | undefined> {
  const stems = [modelFile, modelFile.replace(/\.onnx$/i, "")];
  const file = stems.map((stem) => `${stem}.bounds.json`).find((name) => existsSync(name));
  if (file === undefined) return undefined;
  return { ...parseOmltBounds(await readInputFile(file), { shape, file }), file };
}
