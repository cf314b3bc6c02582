import { expect, it } from "vitest";
import { design } from "../reactor/design-reactor.ts";
import { simulateYield } from "../reactor/kinetics.ts";

it("meets the yield by the kinetics too", () => {
  expect(design.status).toBe("optimal");
  expect(design.predicted).toBeCloseTo(0.75, 5);
  expect(Math.abs(simulateYield(design.kelvin, design.minutes) - 0.75)).toBeLessThan(0.003);
});

it("costs within 1% of the best design on a fine grid of the kinetics", () => {
  let best = Infinity;
  for (let kelvin = 320; kelvin <= 370; kelvin += 0.1) {
    for (let minutes = 5; minutes <= 60; minutes += 0.1) {
      const share = simulateYield(kelvin, minutes);
      if (share >= 0.75) best = Math.min(best, (400 + 2 * (kelvin - 300) + 40 * minutes ** 0.6) / share);
    }
  }
  expect(Math.abs(design.cost / best - 1)).toBeLessThan(0.01);
});
