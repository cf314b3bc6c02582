import { readFileSync } from "node:fs";
import { forward } from "@nadir/nn";
import { readOnnx } from "@nadir/onnx/node";
import { readCase } from "@nadir/power/node";
import { describe, expect, it } from "vitest";
import { buildStudy, solveStudy, surrogateLayout } from "./index.ts";

const folder = process.env.NADIR_DATA && `${process.env.NADIR_DATA}/hawaii37`;
const reference = folder && JSON.parse(readFileSync(`${folder}/reference.json`, "utf8"));
const entries = reference ? [...reference.withoutSurrogate, ...reference.withSurrogate] : [];
const SMALL = { surrogate: "surrogates/tanh-7k.onnx", postOutageLimits: "off" };

async function solveHawaii({ surrogate: file, minFrequency, postOutageLimits }, options) {
  const { grid, contingencies } = await readCase(`${folder}/hawaii37.raw`);
  const surrogate = file && { network: await readOnnx(`${folder}/${file}`), minFrequency };
  const study = await buildStudy(grid, {
    contingencies,
    surrogate,
    postOutageLimits: postOutageLimits === "on",
  });
  return { grid, surrogate, outcome: await solveStudy(study, options) };
}

describe.skipIf(!folder)("the Hawaii study (needs NADIR_DATA)", () => {
  it.each(entries)(
    "reaches $objective: $surrogate, floor $minFrequency, limits $postOutageLimits",
    async (entry) => {
      const { outcome } = await solveHawaii(entry);
      expect(outcome.status).toBe("optimal");
      expect(Math.abs(outcome.objective / entry.objective - 1)).toBeLessThan(1e-5);
      expect(outcome.iterations).toBeLessThanOrEqual(60);
    },
  );

  it.each([{}, { maxIterations: 3 }])(
    "has the published sizes, and predicts what the network gives, with %j",
    async (options) => {
      const { grid, surrogate, outcome } = await solveHawaii(SMALL, options);
      expect(outcome.size).toEqual({
        variables: 1192,
        constraints: 1534,
        jacobianNonzeros: 8782,
        hessianNonzeros: 4479,
      });
      const { units, loads } = surrogateLayout(grid);
      const column = (part) =>
        units.map(
          ({ bus, id }) => outcome.dispatch.find((unit) => unit.bus === bus && unit.id === id)?.[part] ?? 0,
        );
      const frequencies = forward(
        surrogate.network,
        Float64Array.from([...column("mw"), ...column("mvar"), ...loads.map((load) => load.mw)]),
      );
      expect(outcome.predicted.lowestFrequency).toBeCloseTo(Math.min(...frequencies), 6);
    },
  );

  it("prices the floor as finite differences do, and a slack floor at zero", async () => {
    const at = async (minFrequency) => (await solveHawaii({ ...SMALL, minFrequency })).outcome;
    const slope = ((await at(59.4001)).objective - (await at(59.3999)).objective) / 0.0002;
    expect((await at(59.4)).predicted.price / slope).toBeCloseTo(1, 2);
    expect((await at(50)).predicted.price).toBe(0);
  });
});
