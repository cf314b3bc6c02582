import { readFileSync } from "node:fs";
import { join } from "node:path";
import { simulate } from "../simulation/simulate.ts";

export const DATA = process.env.NADIR_DATA;
/** Reference times are in single precision, so an event at 1 s is stamped 0.999999. */
const TIME_SLACK = 1e-4;

export const referencePath = (...parts) => join(DATA ?? "", "dynamics", ...parts);

/** A CSV file of traces: its times, its other columns, and their labels if it has a header. */
export function readReference(...parts) {
  const rows = readFileSync(referencePath(...parts), "utf8")
    .trim()
    .split("\n")
    .map((line) => line.split(","));
  const isHeader = ([first]) => Number.isNaN(Number(first));
  const numbers = rows.filter((row) => !isHeader(row) && Number(row[0]) >= 0);
  const [time, ...columns] = numbers[0].map((_, at) => numbers.map((row) => Number(row[at])));
  const labels = rows
    .findLast(isHeader)
    ?.slice(1, columns.length + 1)
    .map((label) => label.replaceAll('"', "").trim());
  return { time, columns, labels };
}

/** A run that must complete: its times, and its traces by bus number and by unit. Both reference tools ignore speed in the stator. */
export function runTraces(grid, records, options) {
  const run = simulate(grid, records, { voltageFollowsSpeed: false, ...options, traces: true });
  if (run.status !== "completed") throw new Error(run.message);
  const { time, buses, units } = run.traces;
  return {
    time,
    bus: (number) => buses.find(({ bus }) => bus === number),
    unit: (number, name = "1") => units.find(({ bus, id }) => bus === number && id === name),
  };
}

/**
 * The RMS over time of a trace less its reference, in percent of the reference's swing from lowest to highest.
 * Each is `{ time, values }`. The instants of events, which have two values, are left out.
 */
export function swingError(trace, reference, leastSwing = 0) {
  const jumps = trace.time.filter((time, at) => time === trace.time[at + 1]);
  let squares = 0;
  let span = 0;
  let next = 1;
  for (const [at, time] of reference.time.entries()) {
    if (time > trace.time.at(-1) || jumps.some((jump) => Math.abs(time - jump) < TIME_SLACK)) continue;
    while (trace.time[next] < time) next++;
    const share = (time - trace.time[next - 1]) / (trace.time[next] - trace.time[next - 1]);
    const value = (1 - share) * trace.values[next - 1] + share * trace.values[next];
    const weight = (reference.time[at + 1] ?? time) - (reference.time[at - 1] ?? time);
    squares += weight * (value - reference.values[at]) ** 2;
    span += weight;
  }
  const swing = Math.max(...reference.values) - Math.min(...reference.values);
  return (100 * Math.sqrt(squares / span)) / Math.max(swing, leastSwing);
}

/** The names of the errors that are above `percent`, or are not numbers. */
export const columnsOver = (percent, errors) =>
  Object.keys(errors).filter((name) => !(errors[name] <= percent));
