import { basename } from "node:path";
import type { Findings } from "../results/tables.ts";
import { type Report, writeReport } from "../results/write-report.ts";
import { assessWorth, type WorthOptions } from "../worth/assess-worth.ts";

/** Follows the last run of all shards, so that each floor is refined once, and no timed run shares its cores with that. */
export async function concludeExperiment(findings: Findings, options: WorthOptions): Promise<Report> {
  const assessment = await assessWorth(findings.runs, options);
  return writeReport(options.outFolder, { ...findings, ...assessment, caseName: basename(options.caseFile) });
}
