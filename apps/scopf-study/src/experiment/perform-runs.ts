import { totalmem } from "node:os";
import { join } from "node:path";
import type { TrainingData } from "@nadir/nn";
import {
  findNetwork,
  type NetworkRequest,
  type StudyNetwork,
  withNetworkLock,
} from "../networks/cached-network.ts";
import type { NetworkSize } from "../networks/network-sizes.ts";
import { keyOf, makeFolder, readRecord, writeRecord } from "../networks/records.ts";
import type { Findings } from "../results/tables.ts";
import type { WorthOptions } from "../worth/assess-worth.ts";
import { isolate, type Limits } from "./isolate.ts";
import type { RunRequest } from "./measure-run.ts";
import type { Experiment, ExperimentDesign } from "./prepare-experiment.ts";
import type { Run, RunPlan, RunResult } from "./runs.ts";

export interface ExperimentOptions extends ExperimentDesign, WorthOptions {
  /** Default: `networks` in the output folder. */
  readonly cacheFolder?: string | undefined;
  /** Seconds for each run, loading included. Default 120. */
  readonly timeLimit?: number | undefined;
  /** Bytes for each run. Default: half of the machine's. */
  readonly memoryLimit?: number | undefined;
  /** Called before a network is made, which a cached one is not. */
  readonly onTraining?: (size: NetworkSize) => void;
  /** Called when another process is making a network that this one needs. */
  readonly onWaiting?: (size: NetworkSize) => void;
  readonly onRun?: (run: Run, progress: { done: number; total: number; resumed: boolean }) => void;
}

/** Does the experiment's plans in their order, and makes only the networks that they need. */
export async function performRuns(
  { data, plans, caseKey }: Experiment,
  options: ExperimentOptions,
): Promise<Findings> {
  const { caseFile, sizes, outFolder, seed, threads, cacheFolder = join(outFolder, "networks") } = options;
  await makeFolder(outFolder);
  const limits = limitsOf(options);
  const networks: StudyNetwork[] = [];
  const runs: Run[] = [];
  const add = (plan: RunPlan, result: RunResult, resumed = false): void => {
    const run = { ...plan, ...result };
    runs.push(run);
    options.onRun?.(run, { done: runs.length, total: plans.length, resumed });
  };
  const solve = async (plan: RunPlan, network?: StudyNetwork): Promise<void> => {
    const file = join(outFolder, "runs", `${keyOf([caseKey, network?.key, plan])}.json`);
    const record = await readRecord<RunRecord>(file);
    const finished = record && isFinal(record, limits) ? record.result : undefined;
    const request = { caseFile, networkFile: network?.file, plan, threads };
    add(plan, finished ?? (await runAndRecord(request, file, limits)), finished !== undefined);
  };

  for (const plan of plans.filter(({ network }) => network === undefined)) await solve(plan);
  for (const size of sizes) {
    const ownPlans = plans.filter(({ network }) => network === size.name);
    if (ownPlans.length === 0) continue;
    const network = await obtainNetwork(data, { size, cacheFolder, seed, threads }, options);
    if ("file" in network) networks.push(network);
    for (const plan of ownPlans) {
      if ("file" in network) await solve(plan, network);
      else add(plan, network);
    }
  }
  return { networks, runs };
}

export function limitsOf({ timeLimit = 120, memoryLimit = totalmem() / 2 }: ExperimentOptions): Limits {
  return { timeLimit, memoryLimit };
}

interface RunRecord {
  readonly result: RunResult;
  readonly limits: Limits;
}

/** A crash may have its cause outside the run, so it is tried again. So is a run whose limit has been raised. */
export function isFinal({ result, limits }: RunRecord, current: Limits): boolean {
  if (result.status === "time-limit") return current.timeLimit <= limits.timeLimit;
  if (result.status === "memory-limit") return current.memoryLimit <= limits.memoryLimit;
  return result.status !== "crashed";
}

async function runAndRecord(request: RunRequest, file: string, limits: Limits): Promise<RunResult> {
  const reply = await isolate<RunResult>({ kind: "run", ...request }, limits);
  const record = { result: "value" in reply ? reply.value : reply, limits };
  if (isFinal(record, limits)) await writeRecord(file, record);
  return record.result;
}

async function obtainNetwork(
  data: TrainingData,
  request: NetworkRequest,
  { onTraining, onWaiting }: ExperimentOptions,
): Promise<StudyNetwork | RunResult> {
  const found = await findNetwork(data, request);
  if (found) return found;
  // Held here and not in the child, which computes without a pause and so could not keep the lock fresh.
  const announceWait = () => onWaiting?.(request.size);
  return withNetworkLock(data, request, announceWait, async () => {
    const madeMeanwhile = await findNetwork(data, request);
    if (madeMeanwhile) return madeMeanwhile;
    onTraining?.(request.size);
    const unlimited = { timeLimit: Infinity, memoryLimit: Infinity };
    const reply = await isolate<StudyNetwork>({ kind: "network", data, ...request }, unlimited);
    if ("value" in reply) return reply.value;
    return { ...reply, message: `the network was not made: ${reply.message}` };
  });
}
