import fc from "fast-check";
import { expect, it } from "vitest";
import { KinkedCurve, PeakedCurve } from "./slope-curve.ts";

const slopeAt = ({ slope, bends }, x) =>
  bends.reduce((sum, { at, drop, width }) => sum - drop / (1 + Math.exp((at - x) / width)), slope);

it("stays concave whatever it is told, and has the last slope at the last place", () => {
  const samples = fc.array(fc.tuple(fc.nat(10), fc.integer({ min: -5, max: 5 })), { minLength: 1 });
  const property = fc.property(samples, (drawn) => {
    const curve = new KinkedCurve(10);
    for (const [at, slope] of drawn) curve.record(at, slope);
    const { slope, bends } = curve.shape;
    expect(bends.every(({ drop, width }) => drop > 0 && width > 0)).toBe(true);
    const [last, lastSlope] = drawn.at(-1);
    expect(bends.reduce((sum, { at, drop }) => (at < last ? sum - drop : sum), slope)).toBe(lastSlope);
  });
  fc.assert(property, { seed: 1 });
});

it("closes in on a kink when it is sampled at its bend", () => {
  const curve = new KinkedCurve(10);
  const sample = (at) => curve.record(at, at < 7.3 ? 0 : -1);
  for (const at of [0, 10]) sample(at);
  for (let round = 0; round < 5; round++) sample(curve.shape.bends[0].at);
  expect(Math.abs(curve.shape.bends[0].at - 7.3)).toBeLessThan(10 / 2 ** 6);
});

it("peaks near a parabola's top once it has seen both sides", () => {
  const curve = new PeakedCurve(10);
  for (const at of [0, 8]) curve.record(at, 5 - at);
  expect(slopeAt(curve.shape, 8)).toBeCloseTo(-3, 12);
  expect([slopeAt(curve.shape, 4.5) > 0, slopeAt(curve.shape, 5.5) < 0]).toEqual([true, true]);
});
