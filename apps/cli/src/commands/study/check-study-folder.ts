import { existsSync } from "node:fs";
import { basename, join } from "node:path";
import { type ExperimentOptions, REPORT_FILES } from "@nadir/scopf-study/internal";
import { checkOutputFile } from "../../output/check-output-file.ts";

/** Refuses a folder in which the tables would replace anything but those of an earlier study. */
export function checkStudyFolder({ outFolder, caseFile, simulationsFile }: ExperimentOptions): void {
  const hasStudy = existsSync(join(outFolder, "runs"));
  for (const name of REPORT_FILES) {
    const file = join(outFolder, name);
    const kind = {
      title: "part of a study",
      matches: (target: string) => hasStudy && basename(target) === name,
    };
    if (existsSync(file)) checkOutputFile(file, kind, { inputs: [caseFile, simulationsFile] });
  }
}
