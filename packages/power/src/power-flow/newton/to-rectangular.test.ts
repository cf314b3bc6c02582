import { expect, it } from "vitest";
import { toRectangular } from "./to-rectangular.ts";

it("agrees with the cosine and sine to rounding, inside its table and beyond", () => {
  const angles = Float64Array.from({ length: 20_001 }, (_, at) => (at - 10_000) / 1000);
  const [real, imaginary] = [angles.slice(), angles.slice()];
  toRectangular(
    angles.map(() => 1),
    angles,
    real,
    imaginary,
  );
  const errors = angles.map((angle, at) =>
    Math.hypot(real[at] - Math.cos(angle), imaginary[at] - Math.sin(angle)),
  );
  expect(Math.max(...errors)).toBeLessThan(2 * Number.EPSILON);
});
