import { readInputFile, writeFileAtomically } from "@nadir/files/node";
import type { Network } from "@nadir/nn";
import { parseOnnx } from "./read/parse-onnx.ts";
import { type SerializeOnnxOptions, serializeOnnx } from "./write/serialize-onnx.ts";

export async function readOnnx(file: string): Promise<Network> {
  return parseOnnx(await readInputFile(file), { file });
}

export async function writeOnnx(
  file: string,
  network: Network,
  options?: SerializeOnnxOptions,
): Promise<void> {
  await writeFileAtomically(file, serializeOnnx(network, options));
}
