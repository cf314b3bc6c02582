import { parse } from "node:path";
import { InputError, printable } from "@nadir/files";
import { writeFileAtomically } from "@nadir/files/node";
import { formatMatpower, formatPowerModels } from "@nadir/power";
import { readCase } from "@nadir/power/node";
import { checkOutputFile } from "../check-output-file.ts";
import { count } from "../print/format.ts";
import { print, warn } from "../print/streams.ts";

const FORMATS = new Map([
  [".m", { format: "MATPOWER", write: formatMatpower }],
  [".json", { format: "PowerModels", write: formatPowerModels }],
]);

export async function runConvert(input: string, output: string, { json }: { json?: boolean }): Promise<void> {
  const { name, ext: extension } = parse(output);
  const target = FORMATS.get(extension.toLowerCase());
  if (!target)
    throw new InputError({
      file: output,
      reason: "the output must end in .m (MATPOWER) or .json (PowerModels)",
    });
  await checkOutputFile(output, input);
  const { grid, contingencies, warnings: caseWarnings } = await readCase(input);

  const warnings = [...caseWarnings];
  if (contingencies.length > 0)
    warnings.push(
      printable(`${output}: contingencies are left out; keep the .con file beside it, with the same stem`),
    );
  const onWarning = (warning: string): void => void warnings.push(warning);
  await writeFileAtomically(
    output,
    target.write({ ...grid, name: grid.name || name }, { file: output, name, onWarning }),
  );
  warn(warnings);

  const { format } = target;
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
