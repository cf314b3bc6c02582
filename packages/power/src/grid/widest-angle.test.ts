import fc from "fast-check";
import { expect, it } from "vitest";
import { branchAdmittances } from "./branch-admittances.ts";
import { widestAngle } from "./widest-angle.ts";

it("never excludes an angle at which the flow is within the rating", () => {
  const between = (min, max) => fc.double({ min, max, noNaN: true });
  const none = { conductance: 0, susceptance: 0 };
  const branches = fc.record({
    resistance: between(0, 0.1),
    reactance: between(0.01, 0.3),
    charging: between(0, 1),
    ratio: between(0.9, 1.1),
    shift: between(-0.5, 0.5),
  });
  const property = fc.property(
    branches,
    between(0.9, 1.1),
    between(0.9, 1.1),
    between(-3, 3),
    (branch, near, far, angle) => {
      const end = branchAdmittances({ ...branch, fromShunt: none, toShunt: none }).from;
      const { self, mutual } = end;
      const [real, imaginary] = [far * Math.cos(angle), -far * Math.sin(angle)];
      const current = Math.hypot(
        self.conductance * near + mutual.conductance * real - mutual.susceptance * imaginary,
        self.susceptance * near + mutual.conductance * imaginary + mutual.susceptance * real,
      );
      expect(widestAngle(end, near * current, near)).toBeGreaterThanOrEqual(Math.abs(angle) - 1e-7);
    },
  );
  fc.assert(property, { seed: 1, numRuns: 2000 });
});
