import { forward } from "@nadir/nn";
import { expect, it } from "vitest";
import { margin, nearest, network, rejected, result } from "../classifier/nearest-change.ts";
import { isSound } from "../classifier/weld-quality.ts";

const score = (weld) => forward(network, weld)[0];

it("changes the classifier's answer, and the weld is truly sound", () => {
  expect(result.status).toBe("optimal");
  expect(score(rejected)).toBeLessThan(0);
  expect(score(nearest)).toBeCloseTo(margin, 5);
  expect([isSound(...rejected), isSound(...nearest)]).toEqual([false, true]);
});

it("leaves no nearer weld that passes", () => {
  const distance = Math.hypot(nearest[0] - rejected[0], nearest[1] - rejected[1]);
  let best = -Infinity;
  for (let ring = 1; ring < 50; ring++) {
    for (let angle = 0; angle < 2 * Math.PI; angle += 0.02) {
      const radius = (distance * ring) / 50;
      best = Math.max(
        best,
        score([rejected[0] + radius * Math.cos(angle), rejected[1] + radius * Math.sin(angle)]),
      );
    }
  }
  expect(best).toBeLessThan(margin);
});
