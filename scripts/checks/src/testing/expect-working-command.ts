import { expect } from "vitest";
import type { Run } from "./user-project.ts";

export const NADIR = "node_modules/.bin/nadir";

/** Uses what an installed command must find: the example's files, a runtime and the pool's worker. */
export async function expectWorkingCommand(run: Run): Promise<void> {
  const nadir = async (line: string) => JSON.parse(await run(NADIR, ...line.split(" "), "--json"));
  const solved = await nadir("scopf --verify --formulation gray-box");
  expect(solved.status).toBe("optimal");
  expect(solved.simulated).toMatchObject({ holds: true });
  expect(await nadir("sample --count 4 --workers 2 --duration 2")).toMatchObject({ completed: 4, failed: 0 });
}
