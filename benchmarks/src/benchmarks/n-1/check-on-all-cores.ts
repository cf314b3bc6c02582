import { execFile } from "node:child_process";
import { writeFile } from "node:fs/promises";
import { availableParallelism } from "node:os";
import { join } from "node:path";
import { promisify } from "node:util";
import { packagePath } from "../../harness/paths.ts";
import type { Check } from "./check-answer.ts";
import type { Answer } from "./flow-outage.ts";

const WORKER = packagePath("src/benchmarks/n-1/check-worker.ts");

/** `checkAnswer`, with a process for each core. */
export async function checkOnAllCores(
  caseFile: string,
  { dispatch, buses, violations, shed }: Answer,
  scratchFolder: string,
): Promise<Check> {
  const answerFile = join(scratchFolder, "answer.json");
  await writeFile(answerFile, JSON.stringify({ dispatch, buses, violations, shed }));
  const count = availableParallelism();
  const parts = await Promise.all(
    Array.from({ length: count }, async (_, index): Promise<Check> => {
      const words = ["--import", "tsx", WORKER, caseFile, answerFile, String(index), String(count)];
      const { stdout } = await promisify(execFile)(process.execPath, words, {
        cwd: packagePath(),
        maxBuffer: 2 ** 30,
      });
      return JSON.parse(stdout);
    }),
  );
  return parts.reduce((total, part) => ({
    outages: total.outages + part.outages,
    blackouts: total.blackouts + part.blackouts,
    differences: [...total.differences, ...part.differences],
  }));
}
