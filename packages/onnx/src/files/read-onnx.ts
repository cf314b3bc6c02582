import { readInputFile } from "@nadir/files/node";
import { parseModel } from "../read/parse-onnx.ts";
import type { OnnxNetwork } from "../read/signature.ts";
import { openBesideModel } from "./data-folder.ts";

/** External data is found from the model's folder, and read straight into the network's memory. */
export async function readOnnx(file: string): Promise<OnnxNetwork> {
  return parseModel(await readInputFile(file), file, (location) => openBesideModel(file, location));
}
