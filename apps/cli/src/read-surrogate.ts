import { existsSync } from "node:fs";
import { InputError } from "@nadir/files";
import { readInputFile } from "@nadir/files/node";
import type { Surrogate } from "@nadir/scopf-study";

type Read = Pick<Surrogate, "network" | "contingency" | "inputs" | "outputs"> & { readonly file: string };

/** Reads `NET.onnx` or `CONTINGENCY=NET.onnx`, with `NET.onnx.names.json` if that exists. */
export async function readSurrogate(argument: string): Promise<Read> {
  const cut = existsSync(argument) ? -1 : argument.indexOf("=");
  const file = argument.slice(cut + 1);
  // Imported here, so that a run without a surrogate loads no ONNX code.
  const [{ readOnnx }] = await Promise.all([import("@nadir/onnx/node"), import("@nadir/onnx")]);
  const network = await readOnnx(file);
  const namesFile = `${file}.names.json`;
  const names = existsSync(namesFile) ? await readNames(namesFile) : {};
  return { network, file, contingency: cut > 0 ? argument.slice(0, cut) : undefined, ...names };
}

async function readNames(file: string): Promise<Pick<Surrogate, "inputs" | "outputs">> {
  const { isJsonObject, parseJson } = await import("@nadir/files/internal/json");
  const names = parseJson(await readInputFile(file), { file });
  if (!isJsonObject(names))
    throw new InputError({ file, reason: 'expected an object with "inputs" and "outputs"' });
  for (const [key, list] of Object.entries(names)) {
    if (key !== "inputs" && key !== "outputs") {
      throw new InputError({ file, place: key, reason: 'the only fields are "inputs" and "outputs"' });
    }
    if (!Array.isArray(list) || list.some((name) => typeof name !== "string")) {
      throw new InputError({ file, place: key, reason: "expected a list of names" });
    }
  }
  return names;
}
