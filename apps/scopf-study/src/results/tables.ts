import type { TrainingMethod } from "@nadir/nn";
import { isRunSolved, type Run, type RunPlan, solutionOf } from "../experiment/runs.ts";
import type { StudyNetwork } from "../networks/cached-network.ts";
import { type Assessment, percentOverRefined, type RefinedFloor, type Worth } from "../worth/worth.ts";
import { isPaperSized, paperFigures, sizeCells } from "./paper.ts";

export type Cell = string | number | null;
export type Row = Readonly<Record<string, Cell>>;

export interface Findings {
  readonly networks: readonly StudyNetwork[];
  readonly runs: readonly Run[];
}

/** The findings of all shards, with what they are worth. */
export interface Conclusion extends Findings, Assessment {
  readonly caseName: string;
}

/** Every row of a table has the same keys, with null for what was not measured. */
export type Tables = Readonly<
  Record<"networks" | "table1" | "table2" | "table3" | "refined", readonly Row[]>
>;

const MADE_BY: Readonly<Record<TrainingMethod, string>> = {
  adam: "Adam",
  "guided-adam": "Adam from a guided start",
  "guided-ridge": "seeded hidden layers, last layer by ridge regression",
};

export function buildTables({ networks, runs, worth }: Conclusion): Tables {
  const withPaper = isPaperSized(runs);
  const table = (chosen: readonly Run[], own: (run: Run) => Row, paper: (run: Run) => Row): Row[] =>
    chosen.map((run) => ({ ...own(run), ...(withPaper && paper(run)) }));
  return {
    networks: networks.map(networkRow),
    table1: table(onePerModel(runs), sizeRow, (run) => ({
      paper: paperFigures(run).size?.join(" / ") ?? null,
    })),
    table2: table(runs, solveRow, paperSolve).map((row, at) =>
      worth ? withWorth(row, runs[at], worth, at) : row,
    ),
    table3: table(runs.filter(isRunSolved), shareRow, (run) => ({ paper: paperFigures(run).shares ?? null })),
    refined: worth?.refined.map(refinedRow) ?? [],
  };
}

function networkRow({
  name,
  hidden,
  parameters,
  method,
  epochs,
  trainingRmse,
  heldOutRmse,
}: StudyNetwork): Row {
  return {
    network: name,
    hiddenLayers: `${hidden.length} × ${hidden[0]}`,
    parameters,
    madeBy: MADE_BY[method],
    epochs,
    trainingRmseHz: trainingRmse,
    heldOutRmseHz: heldOutRmse ?? null,
  };
}

/** For each network and formulation, a run whose size includes the Hessian, and is known if any is. */
function onePerModel(runs: readonly Run[]): Run[] {
  const chosen = new Map<string, Run>();
  for (const run of runs.filter(({ hessian }) => hessian === "exact")) {
    const model = `${run.network} ${run.formulation}`;
    if (!chosen.get(model)?.measured) chosen.set(model, run);
  }
  return [...chosen.values()];
}

function modelCells({ network, formulation }: RunPlan): Row {
  return { network: network ?? "none", formulation: formulation ?? null };
}

function planCells(plan: RunPlan): Row {
  return {
    floorHz: plan.minFrequency ?? null,
    ...modelCells(plan),
    hessian: plan.hessian,
    method: plan.method,
  };
}

function sizeRow(run: Run): Row {
  const [variables = null, constraints = null, jacobianNonzeros = null, hessianNonzeros = null] = run.measured
    ? sizeCells(run.measured.size)
    : [];
  return { ...modelCells(run), variables, constraints, jacobianNonzeros, hessianNonzeros };
}

function solveRow(run: Run): Row {
  const { measured } = run;
  const solution = solutionOf(run);
  const visits = run.formulation && run.formulation !== "full-space" ? measured?.visits : undefined;
  const fellBack = solution && solution.finishedBy !== run.method ? "finished by the direct method" : null;
  return {
    ...planCells(run),
    status: run.status,
    objective: solution?.objective ?? null,
    iterations: measured?.iterations ?? null,
    loadSeconds: measured?.seconds.load ?? null,
    buildSeconds: measured?.seconds.build ?? null,
    solveSeconds: measured?.seconds.solve ?? null,
    valueVisits: visits?.values ?? null,
    gradientVisits: visits?.gradients ?? null,
    jacobianVisits: visits?.jacobians ?? null,
    hessianVisits: visits?.hessians ?? null,
    peakMegabytes: measured ? Math.round(measured.peakBytes / 1e6) : null,
    lowestHz: solution?.lowestFrequency ?? null,
    bindingBuses: solution && run.formulation ? solution.bindingBuses.join(" ") || "none" : null,
    bindingGridLimits: solution?.bindingGridLimits ?? null,
    note: solution ? fellBack : run.message,
  };
}

/** These columns come last, so that the others have the same places with and without them. */
function withWorth(row: Row, run: Run, worth: Worth, position: number): Row {
  const simulated = worth.simulated[position];
  return {
    ...row,
    note: [row.note, simulated?.fault].filter(Boolean).join("; ") || null,
    simulatedHz: simulated?.lowestFrequency ?? null,
    overRefinedPercent: percentOverRefined(run, worth) ?? null,
  };
}

function refinedRow({
  minFrequency,
  verdict,
  objective,
  lowestFrequency,
  simulations,
  fault,
}: RefinedFloor): Row {
  return {
    floorHz: minFrequency,
    verdict,
    objective: objective ?? null,
    simulatedHz: lowestFrequency ?? null,
    simulations,
    note: fault ?? null,
  };
}

function paperSolve(run: Run): Row {
  const { solve } = paperFigures(run);
  const [paperSeconds = null, paperIterations = null] = typeof solve === "string" ? [solve] : (solve ?? []);
  return { paperSeconds, paperIterations };
}

function shareRow(run: Run): Row {
  const seconds = run.measured?.seconds;
  const parts = ["function", "jacobian", "hessian", "solver"] as const;
  const shares = parts.map((part) => [
    `${part}Percent`,
    seconds ? (100 * seconds[part]) / seconds.solve : null,
  ]);
  return { ...planCells(run), ...Object.fromEntries(shares) };
}
