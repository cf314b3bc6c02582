import { stat } from "node:fs/promises";
import { join, resolve } from "node:path";
import { withLock } from "@nadir/files/internal/node";
import { type TrainingData, type TrainingMethod, train } from "@nadir/nn";
import { writeOnnx } from "@nadir/onnx/node";
import type { NetworkSize } from "./network-sizes.ts";
import { keyOf, makeFolder, readRecord, writeRecord } from "./records.ts";

export interface NetworkRequest {
  readonly size: NetworkSize;
  readonly cacheFolder: string;
  /** Default 1. */
  readonly seed?: number | undefined;
  /** The most that train. The network does not depend on it. */
  readonly threads?: number | undefined;
}

type NetworkRecipe = Pick<NetworkRequest, "size" | "seed">;

export interface StudyNetwork {
  readonly name: string;
  /** The ONNX file. */
  readonly file: string;
  /** Stands for the data, shape, seed and recipe. */
  readonly key: string;
  readonly hidden: readonly number[];
  readonly parameters: number;
  readonly method: TrainingMethod;
  readonly epochs: number;
  /** In Hz. */
  readonly trainingRmse: number;
  readonly heldOutRmse: number | undefined;
  /** Taken to make and write it. */
  readonly seconds: number;
}

interface NetworkRecord {
  readonly network: Omit<StudyNetwork, "file">;
  readonly bytes: number;
}

/** Finds the network of this size for these simulations in the cache folder, or makes it there. */
export async function cachedNetwork(data: TrainingData, request: NetworkRequest): Promise<StudyNetwork> {
  return (await findNetwork(data, request)) ?? (await makeNetwork(data, request));
}

export async function findNetwork(
  data: TrainingData,
  request: NetworkRequest,
): Promise<StudyNetwork | undefined> {
  const { file, recordFile } = locate(data, request);
  const record = await readRecord<NetworkRecord>(recordFile);
  return record && record.bytes === (await storedBytes(file)) ? { ...record.network, file } : undefined;
}

async function makeNetwork(data: TrainingData, request: NetworkRequest): Promise<StudyNetwork> {
  const { key, file, recordFile } = locate(data, request);
  const options = trainingOptions(request);
  await makeFolder(request.cacheFolder);
  const started = performance.now();
  const { network: trained, ...fit } = train(data, { ...options, threads: request.threads });
  await writeOnnx(file, trained);
  const network = {
    name: request.size.name,
    key,
    hidden: options.hidden,
    parameters: trained.parameterCount,
    method: options.method ?? "adam",
    ...fit,
    seconds: (performance.now() - started) / 1000,
  };
  // Written last, so a network without its record was cut short and is made again.
  await writeRecord(recordFile, { network, bytes: await storedBytes(file) } satisfies NetworkRecord);
  return { ...network, file };
}

/**
 * Does the work once no other process is making this network. The lock only saves effort: files are replaced whole,
 * and every maker writes the same weights, so losing it does no harm.
 */
export async function withNetworkLock<Result>(
  data: TrainingData,
  request: NetworkRequest,
  onWaiting: () => void,
  work: () => Promise<Result>,
): Promise<Result> {
  await makeFolder(request.cacheFolder);
  return withLock(locate(data, request).file, work, { onWaiting });
}

export function networkKey({ inputs, targets }: TrainingData, recipe: NetworkRecipe): string {
  return keyOf([trainingOptions(recipe), [...inputs, ...targets].map((row) => keyOf(Array.from(row)))]);
}

function trainingOptions({ size, seed = 1 }: NetworkRecipe) {
  // All inputs are MW or Mvar.
  return { sharedInputScale: true, ...size.recipe, seed };
}

function locate(data: TrainingData, request: NetworkRequest) {
  const key = networkKey(data, request);
  const stem = join(resolve(request.cacheFolder), `${encodeURIComponent(request.size.name)}-${key}`);
  return { key, file: `${stem}.onnx`, recordFile: `${stem}.json` };
}

/** Of the model and its external weights, whichever exist. */
async function storedBytes(file: string): Promise<number> {
  const parts = await Promise.all([file, `${file}.data`].map((part) => stat(part).catch(() => undefined)));
  return parts.reduce((total, part) => total + (part?.size ?? 0), 0);
}
