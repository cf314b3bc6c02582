import { parseMatpower } from "@nadir/power";
import { solveCase } from "@nadir/stability";
import { expect, it } from "vitest";
import { buildReport, formatReport, listOutages, renderFigure, renderTables, viewOutage } from "../index.ts";

/** Two short lines share 90 MW, so either carries it all once the other is lost. Bus 3 hangs on one line. */
const grid = parseMatpower(`mpc.baseMVA = 100;
mpc.bus = [1 3 0 0 0 0 1 1 0 20 1 1.1 0.9; 2 1 89 0 0 0 1 1 0 20 1 1.1 0.9; 3 1 1 0 0 0 1 1 0 20 1 1.1 0.9];
mpc.gen = [1 0 0 50 -50 1 100 1 200 0];
mpc.branch = [1 2 0 0.001 0 50 0 60 0 0 1; 1 2 0 0.001 0 50 0 100 0 0 1; 2 3 0 0.001 0 0 0 0 0 0 1];
mpc.gencost = [2 0 0 2 10 0];
`);
const contingencies = grid.branches.map(({ from, to, id }, index) => ({
  name: ["weak", "strong", "spur"][index],
  generators: [],
  branches: [{ from, to, id }],
}));
// Slack this cheap leaves the overload in place of shedding load.
const scopf = { contingencies, bestEffort: true, slackPrice: 1 };
const solved = await solveCase(grid, scopf);
const report = await buildReport(grid, { ...solved, scopf, mostOutageViews: 2 });
const draw = (figure, after) => renderFigure(report, { figure, width: 600, after });

it("gives each branch's worst loading against its emergency rating, with the cause", () => {
  expect(draw("grid")).toContain("circuit 1: 45.0 MVA, 90.0%");
  expect(draw("grid", "any")).toMatch(
    /circuit 1: 90\.0 MVA, 150\.0%, after strong<\/title><path class="branch over"/,
  );
  expect(draw("loading", "any")).toContain("circuit 2: 90.0 MVA, 90.0%, after weak");
  const cells = renderTables(report).replace(/(<[^>]*>)+/g, "|");
  expect(cells).toContain("|1|2|1|150.0|90.0|60.0|75.0|strong|");
});

it("shows what one outage loses and cuts off", () => {
  const spur = draw("grid", viewOutage(solved.study, "spur"));
  expect(spur).toMatch(/cut off: 1\.0 MW.*2 to 3, circuit 1: out of service.*Bus 3: cut off.*>Lost</s);
  expect(() => viewOutage(solved.study, "absent")).toThrow('no covered outage is named "absent"');
});

it("offers the worst outages in a file, which is the same from stored JSON", () => {
  expect(listOutages(report).map(({ label }) => label)).toEqual([
    "strong: loading 150%, breaks 1 limit",
    "spur: loading 74%, sheds 1.0 MW",
    "weak: loading 90%",
  ]);
  const html = formatReport(report, { format: "html" });
  expect(html.match(/<option>/g)).toHaveLength(4);
  expect(html).toContain("the worst 2 of 3 outages");
  expect(html).not.toMatch(/NaN|undefined|<script/);
  expect(formatReport(JSON.parse(formatReport(report, { format: "json" })), { format: "html" })).toBe(html);
});

it("says so where an outage has no steady state", () => {
  const dark = { ...viewOutage(solved.study, "weak"), hasSteadyState: false, branches: [], buses: [] };
  expect(draw("grid", dark)).toContain("no steady state after weak");
  for (const figure of ["grid", "loading", "voltage"])
    expect(draw(figure, dark)).not.toMatch(/NaN|undefined/);
});
