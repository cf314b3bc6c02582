import { writeFileAtomically } from "@nadir/files/node";
import type { Grid } from "@nadir/power";
import { buildOpfReport, formatReport, type OpfReportOptions } from "@nadir/report";
import { describeGrid, ruleRows } from "../../grid/describe-grid.ts";
import { versionLine } from "../../print/version-line.ts";
import { FORM_TITLES, type OpfFlags } from "./flags.ts";

export async function writeOpfReport(
  file: string,
  grid: Grid,
  { form, loadScale }: OpfFlags,
  findings: OpfReportOptions & { readonly name: string },
): Promise<void> {
  const settings = {
    Grid: describeGrid(findings.name, grid),
    Form: FORM_TITLES[form],
    ...Object.fromEntries(ruleRows(findings.opf.base.topology)),
    ...(loadScale !== undefined && { "Load scale": String(loadScale) }),
    "Made by": versionLine(),
  };
  const report = buildOpfReport(grid, { ...findings, form, settings });
  await writeFileAtomically(file, formatReport(report, { format: "html" }));
}
