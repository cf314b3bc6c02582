import { printable } from "@nadir/files";
import { readCase } from "@nadir/power/node";
import { checkOutputFile } from "../../output/check-output-file.ts";
import { OUTPUT_KINDS } from "../../output/output-kinds.ts";
import { caseFormatOf, writeCaseFile } from "../../output/write-case-file.ts";
import { count } from "../../print/format.ts";
import { print, warn } from "../../print/streams.ts";

export async function runConvert(input: string, output: string, { json }: { json?: boolean }): Promise<void> {
  const { format } = caseFormatOf(output, input);
  checkOutputFile(output, OUTPUT_KINDS.case, { inputs: [input] });
  const { grid, contingencies, warnings: caseWarnings } = await readCase(input);

  const warnings = [...caseWarnings];
  if (contingencies.length > 0)
    warnings.push(
      printable(`${output}: contingencies are left out; keep the .con file beside it, with the same stem`),
    );
  warnings.push(...(await writeCaseFile(output, grid, input)));
  warn(warnings);

  const size = {
    buses: grid.buses.length,
    generators: grid.generators.length,
    branches: grid.branches.length,
  };
  const costs = grid.generators.some(({ cost }) => cost);
  const parts = [
    count(size.buses, "bus", "buses"),
    `${count(size.generators, "unit")} ${costs ? "with" : "without"} costs`,
    count(size.branches, "branch", "branches"),
  ];
  print(
    json
      ? JSON.stringify({ file: output, format, ...size, costs, warnings }, undefined, 2)
      : `Wrote ${printable(output)} (${format}): ${parts.join(", ")}`,
  );
}
