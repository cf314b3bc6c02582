import { expect, test } from "vitest";
import { Workspace, WorkspaceLimitError } from "./index.ts";

test("growth keeps values and detaches views, unless the room was reserved", () => {
  const workspace = new Workspace({ reserve: 16 + 8e6 });
  const address = workspace.allocateF32(3);
  const view = workspace.f32(address, 3).fill(5);
  expect(workspace.allocateF64(1e6)).toBe(address + 16);
  expect(view).toHaveLength(3);
  workspace.allocateF64(1e6);
  expect(view).toHaveLength(0);
  expect([...workspace.f32(address, 3)]).toEqual([5, 5, 5]);
});

test("released space is used again", () => {
  const workspace = new Workspace();
  const first = workspace.allocateF64(10);
  const second = workspace.allocateF64(10);
  workspace.release(first);
  expect(() => workspace.release(second)).toThrow("not the address");
  expect(workspace.allocateF64(4)).toBe(first);
});

test.each([2 ** 31 - 48, 2 ** 32 - 2 ** 16])("kernels work on blocks from address %i", (start) => {
  const workspace = new Workspace();
  workspace.allocateF64((start - workspace.allocateF64(0)) / 8);
  const [weights, x, y] = [workspace.allocateF32(25), workspace.allocateF64(5), workspace.allocateF64(15)];
  expect(weights).toBe(start);
  workspace.f32(weights, 25).set(Array.from({ length: 25 }, (_, i) => i));
  workspace.f64(x, 5).fill(1);
  workspace.kernels.gemvF32(5, 5, 1, weights, 5, x, 0, y);
  workspace.kernels.gemmF32(false, true, 1, 5, 5, 1, x, 5, weights, 5, 0, y + 40, 5);
  workspace.kernels.gemvTransposedF32(5, 5, 1, weights, 5, x, 0, y + 80);
  const rowSums = [10, 35, 60, 85, 110];
  expect([...workspace.f64(y, 15)]).toEqual([...rowSums, ...rowSums, 50, 55, 60, 65, 70]);
});

test("a request past 4 GiB is refused with its size, and the workspace stays usable", () => {
  const workspace = new Workspace();
  expect(() => workspace.allocateF64(5 * 2 ** 27)).toThrow(/need 5.00 GiB.*at most 4 GiB/);
  expect(() => new Workspace({ reserve: 2 ** 32 })).toThrow(WorkspaceLimitError);
  expect(() => workspace.allocateF64(Number.NaN)).toThrow("Cannot allocate NaN bytes");
  expect(workspace.allocateF64(1)).toBe(new Workspace().allocateF64(1));
});
