import { expect, it } from "vitest";
import { layOut } from "./lay-out.ts";

it.each([8, 40])("unfolds a square mesh of side %i", (side) => {
  const nodes = Array.from({ length: side ** 2 }, (_, node) => node);
  const edges = nodes.flatMap((node) => [
    ...(node % side > 0 ? [[node - 1, node]] : []),
    ...(node >= side ? [[node - side, node]] : []),
  ]);
  const points = layOut(nodes.length, edges);
  // A fold would turn some cells over.
  const turns = nodes
    .filter((node) => node % side > 0 && node >= side)
    .map((node) => {
      const [corner, left, up] = [node, node - 1, node - side].map((at) => points[at]);
      return Math.sign((left.x - corner.x) * (up.y - corner.y) - (left.y - corner.y) * (up.x - corner.x));
    });
  expect(new Set(turns).size).toBe(1);
});

it("places a single node, and keeps islands apart", () => {
  expect(layOut(1, [])).toEqual([{ x: expect.any(Number), y: expect.any(Number) }]);
  const points = layOut(5, [
    [0, 1],
    [2, 3],
  ]);
  for (const [at, { x, y }] of points.entries())
    for (const other of points.slice(0, at))
      expect(Math.hypot(x - other.x, y - other.y)).toBeGreaterThan(0.5);
});
