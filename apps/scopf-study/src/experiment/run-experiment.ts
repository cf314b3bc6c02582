import { totalmem } from "node:os";
import { join } from "node:path";
import type { TrainingData } from "@nadir/nn";
import type { Formulation } from "@nadir/onnx";
import { buildScopf } from "@nadir/power";
import { readCase } from "@nadir/power/node";
import { findNetwork, type NetworkRequest, type StudyNetwork } from "../networks/cached-network.ts";
import type { NetworkSize } from "../networks/network-sizes.ts";
import { readSimulations } from "../networks/read-simulations.ts";
import { keyOf, makeFolder, readRecord, writeRecord } from "../networks/records.ts";
import { type Report, writeReport } from "../report/write-report.ts";
import { isolate, type Limits } from "./isolate.ts";
import type { RunRequest } from "./measure-run.ts";
import { BASELINE, FLOORS, planRuns, type Run, type RunPlan, type RunResult } from "./runs.ts";

export interface ExperimentOptions {
  readonly caseFile: string;
  readonly simulationsFile: string;
  readonly sizes: readonly NetworkSize[];
  readonly outFolder: string;
  /** Default: `networks` in the output folder. */
  readonly cacheFolder?: string | undefined;
  /** Default 59.4 and 59.5 Hz. */
  readonly floors?: readonly number[] | undefined;
  /** Default: all three. */
  readonly formulations?: readonly Formulation[] | undefined;
  readonly seed?: number | undefined;
  /** Seconds for each run, loading included. Default 120. */
  readonly timeLimit?: number | undefined;
  /** Bytes for each run. Default: half of the machine's. */
  readonly memoryLimit?: number | undefined;
  /** Called before a network is made, which a cached one is not. */
  readonly onTraining?: (size: NetworkSize) => void;
  readonly onRun?: (run: Run, progress: { done: number; total: number; resumed: boolean }) => void;
}

/** Solves the case with each network in each way, and writes the tables. Runs that an earlier call finished are kept. */
export async function runExperiment(options: ExperimentOptions): Promise<Report> {
  const { caseFile, sizes, outFolder, floors = FLOORS, formulations, seed } = options;
  const {
    cacheFolder = join(outFolder, "networks"),
    timeLimit = 120,
    memoryLimit = totalmem() / 2,
  } = options;
  const { grid, contingencies } = await readCase(caseFile, { required: ["rop", "inl", "con"] });
  // A case that cannot be built is bad input, and not a table of failed runs.
  buildScopf(grid, { contingencies });
  const data = await readSimulations(options.simulationsFile, grid);
  await makeFolder(outFolder);

  const limits = { timeLimit, memoryLimit };
  const caseKey = keyOf([grid, contingencies]);
  const total = 1 + sizes.length * planRuns("", floors, formulations).length;
  const networks: StudyNetwork[] = [];
  const runs: Run[] = [];
  const add = (plan: RunPlan, result: RunResult, resumed = false): void => {
    const run = { ...plan, ...result };
    runs.push(run);
    options.onRun?.(run, { done: runs.length, total, resumed });
  };
  const solve = async (plan: RunPlan, network?: StudyNetwork): Promise<void> => {
    const file = join(outFolder, "runs", `${keyOf([caseKey, network?.key, plan])}.json`);
    const finished = await findFinished(file, limits);
    const request = { caseFile, networkFile: network?.file, plan };
    add(plan, finished ?? (await runAndRecord(request, file, limits)), finished !== undefined);
  };

  await solve(BASELINE);
  for (const size of sizes) {
    const network = await obtainNetwork(data, { size, cacheFolder, seed }, options);
    if ("file" in network) networks.push(network);
    for (const plan of planRuns(size.name, floors, formulations)) {
      if ("file" in network) await solve(plan, network);
      else add(plan, network);
    }
  }
  return writeReport(outFolder, { networks, runs });
}

interface RunRecord {
  readonly result: RunResult;
  readonly limits: Limits;
}

/** A run that met a limit is tried again once that limit is raised. */
async function findFinished(file: string, limits: Limits): Promise<RunResult | undefined> {
  const record = await readRecord<RunRecord>(file);
  if (record?.result.status === "time-limit" && limits.timeLimit > record.limits.timeLimit) return undefined;
  if (record?.result.status === "memory-limit" && limits.memoryLimit > record.limits.memoryLimit)
    return undefined;
  return record?.result;
}

/** A crash is not recorded: its cause may lie outside the run, and so it is tried again. */
async function runAndRecord(request: RunRequest, file: string, limits: Limits): Promise<RunResult> {
  const reply = await isolate<RunResult>({ kind: "run", ...request }, limits);
  const result = "value" in reply ? reply.value : reply;
  if (result.status !== "crashed") await writeRecord(file, { result, limits } satisfies RunRecord);
  return result;
}

async function obtainNetwork(
  data: TrainingData,
  request: NetworkRequest,
  { onTraining }: ExperimentOptions,
): Promise<StudyNetwork | RunResult> {
  const found = await findNetwork(data, request);
  if (found) return found;
  await makeFolder(request.cacheFolder);
  onTraining?.(request.size);
  const unlimited = { timeLimit: Infinity, memoryLimit: Infinity };
  const reply = await isolate<StudyNetwork>({ kind: "network", data, ...request }, unlimited);
  return "value" in reply ? reply.value : { ...reply, message: `the network was not made: ${reply.message}` };
}
