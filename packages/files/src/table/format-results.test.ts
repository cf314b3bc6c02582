import { expect, it } from "vitest";
import { formatResults } from "./format-results.ts";

it("gives every list of a report its rows, and keeps text from becoming a formula", () => {
  const report = {
    status: "optimal",
    dispatch: [{ bus: 1, id: "=A", limits: { max: Infinity } }],
    outages: [{ id: "x", broken: [{ bus: -2 }] }],
    warnings: ["a, b"],
  };
  expect(formatResults(report).split("\n")).toEqual([
    "table,status,bus,id,limits.max,parent,value",
    "result,optimal,,,,,",
    `dispatch,,1,"'=A",,,`,
    "outages,,,x,,,",
    "outages.broken,,-2,,,3,",
    'warnings,,,,,,"a, b"',
    "",
  ]);
});
