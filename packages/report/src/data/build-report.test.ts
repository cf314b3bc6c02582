import { readDyr } from "@nadir/dynamics/node";
import { island } from "@nadir/examples";
import { readOnnx } from "@nadir/onnx/node";
import { solvePowerFlow } from "@nadir/power";
import { readCase } from "@nadir/power/node";
import { buildStudy, solveStudy, withDispatch } from "@nadir/stability";
import { expect, it } from "vitest";
import { buildReport, formatReport, renderFigure, renderTables, renderVerdict } from "../index.ts";

const records = await readDyr(island.dyr);
const { grid, contingencies } = await readCase(island.raw);
const network = await readOnnx(island.onnx);

async function reportAt(minFrequency, { solve = {}, ...options } = {}) {
  const scopf = { contingencies, surrogate: { network, minFrequency, formulation: "reduced-space" } };
  const study = await buildStudy(grid, scopf);
  return buildReport(grid, { study, outcome: await solveStudy(study, solve), scopf, ...options });
}
const report = await reportAt(59.4, { records, simulation: { duration: 3 } });
const html = (shown) => formatReport(shown, { format: "html" });

it("compares the dispatch with the one that has no floor", async () => {
  const free = await solveStudy(await buildStudy(grid, { contingencies }));
  expect(report.stabilityCost.perHour).toBeCloseTo(report.objective - free.objective, 3);
  expect(report.stabilityCost.percent).toBeCloseTo(100 * (report.objective / free.objective - 1), 6);
  expect(Math.min(...report.trace.frequency)).toBeCloseTo(report.simulated.lowestFrequency, 3);
  expect(report.withoutFloor.trace.lowestFrequency).toBeLessThan(59.3);
  expect(renderVerdict(report)).toContain("holds the 59.4 Hz floor in simulation");
  expect(renderVerdict(report)).not.toContain("too cautious");
  const simulated = { ...report.simulated, lowestFrequency: 59.7 };
  expect(renderVerdict({ ...report, simulated })).toContain("too cautious");
  expect(html(report)).not.toMatch(/NaN|undefined/);
});

it("shows a best effort's caveat beside an optimal status", () => {
  expect(renderVerdict({ ...report, caveat: "Two outages do not steer it." })).toContain("do not steer it");
});

it("has the flows of a power flow at its dispatch", () => {
  const { branches } = solvePowerFlow(withDispatch(grid, { units: report.dispatch, buses: report.voltages }));
  for (const [index, { fromMw, fromMvar, toMw, toMvar }] of branches.entries())
    expect(report.flows[index].mva).toBeCloseTo(
      Math.max(Math.hypot(fromMw, fromMvar), Math.hypot(toMw, toMvar)),
      1,
    );
});

it("says when the floor is slack, nothing is simulated, the solve stops short or a run fails", async () => {
  expect(renderVerdict(await reportAt(58))).toMatch(/is not simulated.*does not bind/);
  const unsolved = html(await reportAt(59.4, { solve: { maxIterations: 1 }, records }));
  expect(unsolved).toMatch(/Not solved.*Not simulated.*Unknown.*not a solution/s);
  const run = async () => [{ status: "collapsed", message: "Voltage collapsed.", time: 1, warnings: [] }];
  const failed = await reportAt(59.4, { records, run });
  expect(html(failed)).toMatch(/The dispatch fails.*has no frequency: Voltage collapsed/s);
});

it("keeps names as text in attributes and CSV, and negative numbers as numbers", () => {
  const name = '=1+1"><img src=x>';
  const named = {
    ...report,
    name,
    outage: { ...report.outage, name },
    buses: report.buses.map((bus) => ({ ...bus, name })),
    ...JSON.parse(
      JSON.stringify({ afterOutages: report.afterOutages, outageViews: report.outageViews }).replaceAll(
        JSON.stringify(report.outage.name),
        JSON.stringify(name),
      ),
    ),
    dispatch: report.dispatch.map((unit) => ({ ...unit, id: name, mvar: -1.5 })),
  };
  expect(html(named)).toContain("Unit =1+1&quot;>&lt;img src=x> at bus 2 =1+1");
  expect(html(named)).toContain("<option>=1+1&quot;>&lt;img src=x>: loading");
  expect(html(named)).not.toContain("<img");
  const csv = formatReport(named, { format: "csv" });
  expect(csv).toContain(`"'=1+1""><img src=x>"`);
  expect(csv).toContain(",-1.5,");
  expect(csv).not.toMatch(/(^|,)"?=/m);
});

it("draws a large grid whole and its most loaded part close up, the same each time", () => {
  const buses = Array.from({ length: 10_000 }, (_, index) => ({
    bus: index + 1,
    name: "",
    baseKv: 0,
    vm: 1,
  }));
  const flows = buses
    .slice(1)
    .map(({ bus }) => ({ from: bus >> 1, to: bus, id: "1", mva: bus === 7777 ? 99 : 10, rating: 100 }));
  const draw = () =>
    renderFigure(
      { ...report, buses, voltages: buses, flows, afterOutages: undefined, outage: undefined },
      { figure: "grid", width: 350 },
    );
  const drawn = draw();
  expect(drawn).toMatch(/3888 to 7777.*24 of 10,000 buses.*3888 to 7777, circuit 1: 99\.0 MVA/s);
  expect(drawn.length).toBeLessThan(300_000);
  expect(draw()).toBe(drawn);
});

it("gives a prediction only for the outage that the surrogate names", () => {
  const [run] = report.simulated.runs;
  const simulated = { ...report.simulated, runs: [run, { ...run, contingency: "other" }] };
  const predictions = (contingency) => {
    const buses = report.predicted.buses.map((bus) => ({ ...bus, contingency }));
    const tables = renderTables({ ...report, simulated, predicted: { ...report.predicted, buses } });
    const rows = tables.split("Simulated, Hz")[1].split("</table>")[0];
    return [...rows.matchAll(/<tr><td>.*?<\/td><td class="number">(.*?)</g)].map(([, cell]) => cell);
  };
  expect(predictions(undefined)).toEqual(["–", "–"]);
  expect(predictions(run.contingency)).toEqual(["59.4000", "–"]);
});
