import { stat } from "node:fs/promises";
import { join, resolve } from "node:path";
import { setTimeout } from "node:timers/promises";
import { fileSystemError } from "@nadir/files/internal/node";
import { type TrainingData, type TrainingMethod, train } from "@nadir/nn";
import { writeOnnx } from "@nadir/onnx/node";
import type { NetworkSize } from "./network-sizes.ts";
import { keyOf, makeFolder, readRecord, writeRecord } from "./records.ts";

export interface NetworkRequest {
  readonly size: NetworkSize;
  readonly cacheFolder: string;
  /** Default 1. */
  readonly seed?: number | undefined;
}

type NetworkRecipe = Omit<NetworkRequest, "cacheFolder">;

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

/** A lock that has not been touched for this long was left by a killed process. */
const STALE_MILLISECONDS = 30_000;
const RETRY_MILLISECONDS = 500;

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
  const { network: trained, ...fit } = train(data, options);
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
 * Waits until no other process is making this network, and gives the function that lets the next one in. The lock
 * only saves work: files are replaced whole, and every maker writes the same weights, so losing it does no harm.
 */
export async function lockNetwork(
  data: TrainingData,
  request: NetworkRequest,
  onWaiting: () => void,
): Promise<() => Promise<void>> {
  const { lock } = await import("proper-lockfile");
  const { file } = locate(data, request);
  await makeFolder(request.cacheFolder);
  for (let attempt = 0; ; attempt++) {
    try {
      const release = await lock(file, { realpath: false, stale: STALE_MILLISECONDS, onCompromised() {} });
      return () => release().catch(() => undefined);
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== "ELOCKED") throw fileSystemError(error, file, "write");
    }
    if (attempt === 0) onWaiting();
    await setTimeout(RETRY_MILLISECONDS);
  }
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
