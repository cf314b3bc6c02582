import { rm } from "node:fs/promises";
import { basename } from "node:path";
import { writeFileAtomically } from "@nadir/files/node";
import type { Network } from "@nadir/nn";
import { ExternalFile } from "../write/external-weights.ts";
import { encodeNetwork, fitsOneFile, type SerializeOnnxOptions } from "../write/serialize-onnx.ts";

/** How a network is stored, in one file or two. */
export interface WriteOnnxOptions extends SerializeOnnxOptions {
  /** Whether the weights go to `<file>.data`. By default only if one file cannot hold them. */
  readonly externalData?: boolean | undefined;
}

/** Writes a network as a standard ONNX file, atomically. */
export async function writeOnnx(
  file: string,
  network: Network,
  options: WriteOnnxOptions = {},
): Promise<void> {
  const { externalData = !fitsOneFile(network, options) } = options;
  const weights = externalData ? new ExternalFile(`${basename(file)}.data`) : undefined;
  const model = encodeNetwork(network, options, weights);
  if (weights) await writeFileAtomically(`${file}.data`, thenRemove(weights.chunks(), file));
  await writeFileAtomically(file, model);
}

/** An old model goes just before its weights are replaced, so that it is never read with the new ones. */
async function* thenRemove(chunks: Iterable<Uint8Array>, oldModel: string): AsyncIterable<Uint8Array> {
  yield* chunks;
  await rm(oldModel, { force: true });
}
