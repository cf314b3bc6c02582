import { FLOOR_TOLERANCE } from "@nadir/stability";
import { type RunPlan, variantName } from "../experiment/runs.ts";
import { TITLES } from "./present-tables.ts";
import type { View } from "./render-view.ts";
import type { Row, Tables } from "./tables.ts";

const BY_RUN = {
  group: ({ network, floorHz }: Row) => (floorHz === null ? "No floor" : `${network} at ${floorHz} Hz`),
  label: ({ formulation, hessian, method }: Row) => variantName({ formulation, hessian, method } as RunPlan),
};

/** Every column of the tables, in views narrow enough for any screen. Table 2 takes three. */
export function pageViews({ networks, refined, table1, table2, table3 }: Tables): View[] {
  return [
    {
      title: TITLES.networks,
      rows: networks,
      columns: {
        parameters: "Parameters",
        epochs: "Epochs",
        trainingRmseHz: "Training RMSE (Hz)",
        heldOutRmseHz: "Held-out RMSE (Hz)",
      },
      label: ({ network, hiddenLayers }) => `${network}: ${hiddenLayers}`,
      remarks: ({ madeBy }) => [madeBy],
    },
    {
      title: TITLES.refined,
      rows: refined,
      columns: { objective: "Cost ($/h)", simulatedHz: "Simulated (Hz)", simulations: "Simulations" },
      label: ({ floorHz, verdict }) => `${floorHz} Hz: ${verdict}`,
      remarks: ({ note }) => [note],
    },
    {
      ...BY_RUN,
      title: "The optima",
      rows: table2.filter(({ objective }) => objective !== null),
      columns: {
        objective: "Cost ($/h)",
        overRefinedPercent: "Over refined (%)",
        lowestHz: "Predicted (Hz)",
        simulatedHz: "Simulated (Hz)",
        bindingGridLimits: "Binding limits",
      },
      remarks: (row) => [shortfall(row), bindingBuses(row), row.note],
    },
    {
      title: TITLES.table1,
      rows: table1,
      columns: {
        variables: "Variables",
        constraints: "Constraints",
        jacobianNonzeros: "Jacobian nonzeros",
        hessianNonzeros: "Hessian nonzeros",
      },
      label: ({ network, formulation }) => (formulation ? `${network}, ${formulation}` : "no surrogate"),
      remarks: inPaper,
    },
    {
      ...BY_RUN,
      title: TITLES.table2,
      rows: table2,
      columns: {
        loadSeconds: "Load (s)",
        buildSeconds: "Build (s)",
        solveSeconds: "Solve (s)",
        iterations: "Iterations",
        paperSeconds: "Paper's solve (s)",
        paperIterations: "Paper's iterations",
      },
      remarks: ({ status, note }) => [status !== "optimal" && status, note],
    },
    {
      ...BY_RUN,
      title: "Visits to the network, and memory",
      rows: table2.filter(({ peakMegabytes }) => peakMegabytes !== null),
      columns: {
        valueVisits: "Values",
        gradientVisits: "Gradients",
        jacobianVisits: "Jacobians",
        hessianVisits: "Hessians",
        peakMegabytes: "Peak (MB)",
      },
      remarks: () => [],
    },
    {
      ...BY_RUN,
      title: TITLES.table3,
      rows: table3,
      columns: {
        functionPercent: "Function",
        jacobianPercent: "Jacobian",
        hessianPercent: "Hessian",
        solverPercent: "Solver",
      },
      remarks: inPaper,
    },
  ];
}

function shortfall({ floorHz, simulatedHz }: Row): string | false {
  if (typeof floorHz !== "number" || typeof simulatedHz !== "number") return false;
  return floorHz - simulatedHz > FLOOR_TOLERANCE && `falls ${(floorHz - simulatedHz).toFixed(4)} Hz short`;
}

function bindingBuses({ bindingBuses: buses }: Row): string | false {
  if (typeof buses !== "string") return false;
  return buses === "none"
    ? "the floor is slack"
    : `binds at ${buses.includes(" ") ? "buses" : "bus"} ${buses}`;
}

function inPaper({ paper }: Row): string[] {
  return paper ? [`in the paper: ${paper}`] : [];
}
