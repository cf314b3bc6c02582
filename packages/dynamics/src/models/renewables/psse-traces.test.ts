import { readFileSync } from "node:fs";
import { parseRaw } from "@nadir/power";
import { describe, expect, test } from "vitest";
import { parseDyr } from "../../dyr/parse-dyr.ts";
import { DATA, readReference, referencePath, runTraces, swingError } from "../../testing/reference-trace.ts";

const perUnit = (values) => values.map((value) => value / 100);
const powers = (run) => [perUnit(run.unit(103).mw), perUnit(run.unit(103).mvar), run.bus(103).voltage];
const phasor = (run) => [run.bus(103).angle, run.bus(103).voltage];

describe.skipIf(!DATA)("a solar plant after a line trip, beside PSS/E (needs NADIR_DATA)", () => {
  test.each([
    ["DEFAULT_FLAGS", "DEFAULT_FLAG", powers],
    ["FREQ_FLAG", "FREQ_FLAG", powers],
    ["NOFREQ_REF_FLAG", "NOFREQFLAG_with_REF_FLAG", phasor],
    ["NOFREQ_REF_FLAG_Q_FLAG", "NOFREQFLAG_with_REF_FLAG_Q_FLAG", phasor],
  ])("%s is within 2 percent of its swing", (csv, dyr, signals) => {
    const read = (file) => readFileSync(referencePath("psse", "RENA", file));
    const { time, columns } = readReference("psse", "RENA", `TEST_RENA_${csv}.csv`);
    const run = runTraces(
      parseRaw(read("ThreeBusRenewable.raw")),
      parseDyr(read(`ThreeBus_REN_A_${dyr}.dyr`)),
      {
        events: [{ kind: "branch-trip", time: 1, branch: { from: 101, to: 103, id: "1" } }],
        duration: Math.round(time.at(-1)),
        step: 0.005,
      },
    );
    for (const [column, values] of signals(run).entries()) {
      const error = swingError({ time: run.time, values }, { time, values: columns[column] });
      expect(error).toBeLessThan(2);
    }
  });
});
