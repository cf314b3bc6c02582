import { expect, test } from "vitest";
import { kktChecker } from "../peers/check-kkt.ts";
import { orSkip } from "../testing/or-skip.ts";
import { isSolvedByIpopt, listProblems } from "./list-problems.ts";
import { scoreSuite } from "./score-suite.ts";
import { solveSuite } from "./solve-suite.ts";

test("matches Ipopt on the small problems that it solves quickly", async ({ skip }) => {
  orSkip(skip, kktChecker);
  const problems = orSkip(skip, listProblems).filter(
    (problem) => isSolvedByIpopt(problem) && problem.size <= 50 && problem.ipopt.iterations <= 30,
  );
  const { unsolved, refuted, worse, shared, iterationRatio } = scoreSuite(await solveSuite(problems));
  expect(problems.length).toBeGreaterThan(100);
  expect(unsolved.map(({ name, message }) => `${name}: ${message}`)).toEqual([]);
  expect(refuted.map(({ name, solved }) => `${name}: ${solved.kktFault}`)).toEqual([]);
  expect(worse.length / shared.length).toBeLessThanOrEqual(0.03);
  expect(iterationRatio).toBeLessThanOrEqual(1.15);
});

test("reports a problem that cannot be read, and goes on", async ({ skip }) => {
  orSkip(skip, kktChecker);
  const [problem] = orSkip(skip, listProblems);
  const missing = { ...problem, path: `${problem.path}.missing` };
  const attempts = await solveSuite([missing, missing, problem]);
  expect(attempts.map(({ status }) => status)).toEqual(["crashed", "crashed", "optimal"]);
});
