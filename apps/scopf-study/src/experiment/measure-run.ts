import { isSolved } from "@nadir/model";
import { readOnnx } from "@nadir/onnx/node";
import { readCase } from "@nadir/power/node";
import { buildStudy, type Prediction, solvedDispatch, solveStudy } from "@nadir/stability";
import type { RunPlan, RunResult } from "./runs.ts";

/** In Hz. Buses differ by little more, so a wider gap would name them all. */
const BINDING_GAP = 1e-5;

export interface RunRequest {
  readonly caseFile: string;
  readonly networkFile: string | undefined;
  readonly plan: RunPlan;
  readonly threads?: number | undefined;
}

/** Meant for a process of its own, whose peak memory it reports. */
export async function measureRun({ caseFile, networkFile, plan, threads }: RunRequest): Promise<RunResult> {
  const { formulation, minFrequency, hessian, method, tolerance, maxIterations } = plan;
  const { grid, contingencies } = await readCase(caseFile);
  const started = performance.now();
  const network = networkFile === undefined ? undefined : await readOnnx(networkFile);
  const read = (performance.now() - started) / 1000;
  const surrogate = network && { network, formulation, minFrequency, threads };
  const study = await buildStudy(grid, { contingencies, postOutageLimits: false, surrogate });
  const outcome = await solveStudy(study, { hessian, method, tolerance, maxIterations, threads });
  await study.release();
  const { status, message, objective, iterations, violation, size, visits, predicted } = outcome;
  const measured = {
    objective,
    iterations,
    violation,
    size,
    visits,
    finishedBy: outcome.method,
    seconds: { load: read + study.seconds.load, ...outcome.seconds },
    peakBytes: 1024 * process.resourceUsage().maxRSS,
    lowestFrequency: predicted?.lowestFrequency,
    bindingBuses: predicted ? bindingBuses(predicted) : [],
    bindingGridLimits: outcome.binding.length,
    ...(isSolved(outcome) && { dispatch: solvedDispatch(grid, outcome) }),
  };
  return { status, message, measured };
}

function bindingBuses({ price, buses, lowestFrequency }: Prediction): number[] {
  if (price <= 0) return [];
  return buses.filter(({ frequency }) => frequency - lowestFrequency < BINDING_GAP).map(({ bus }) => bus);
}
