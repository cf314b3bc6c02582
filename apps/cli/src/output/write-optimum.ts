import { writeFileAtomically } from "@nadir/files/node";
import type { Grid, ShuntSetting } from "@nadir/power";
import { formatDispatch } from "@nadir/stability";
import type { DispatchFlags } from "../options/dispatch-flags.ts";
import { writeCaseFile } from "./write-case-file.ts";

/** `--write-case` and `--write-dispatch`. Without an optimum nothing is written. Gives the warnings. */
export async function writeOptimum(
  caseFile: string,
  optimum:
    | (Parameters<typeof formatDispatch>[0] & {
        readonly grid: Grid;
        readonly shunts?: readonly ShuntSetting[];
      })
    | undefined,
  { writeCase, writeDispatch }: DispatchFlags,
): Promise<string[]> {
  if (!optimum) {
    const files = [writeCase, writeDispatch].filter((file) => file !== undefined);
    return files.map((file) => `${file} is not written, as there is no solution`);
  }
  if (writeDispatch !== undefined) await writeFileAtomically(writeDispatch, formatDispatch(optimum));
  const warnings = writeCase === undefined ? [] : await writeCaseFile(writeCase, optimum.grid, caseFile);
  if (writeDispatch === undefined || !optimum.shunts) return warnings;
  return [...warnings, `${writeDispatch} leaves out the shunts' settings; --out and --write-case keep them`];
}
