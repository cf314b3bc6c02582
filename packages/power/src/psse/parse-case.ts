import { InputError } from "@nadir/files";
import { WarningTally } from "@nadir/files/internal";
import type { Contingency, DeviceKey, Generator, Grid } from "../grid/grid.ts";
import { branchKey, describeBranch, describeUnit, deviceKey } from "../grid/identify.ts";
import { parsePowerModels } from "../json/parse-power-models.ts";
import { parseMatpower } from "../matpower/parse-matpower.ts";
import { parseCon } from "./parse-con.ts";
import { parseInl } from "./parse-inl.ts";
import { parseRaw } from "./parse-raw.ts";
import { parseRop } from "./parse-rop.ts";

/** A file's content, with the name that errors give it. */
export interface CaseFile {
  readonly file: string;
  readonly content: Uint8Array | string;
}

/** The grid, as PSS/E, MATPOWER or PowerModels JSON, and its side files. */
export type CaseFiles = (
  | { readonly raw: CaseFile }
  | { readonly matpower: CaseFile }
  | { readonly json: CaseFile }
) &
  SideFiles;

/** The files beside a grid that give its costs, participation factors and contingencies. */
export interface SideFiles {
  readonly rop?: CaseFile | undefined;
  readonly inl?: CaseFile | undefined;
  readonly con?: CaseFile | undefined;
}

/** A grid with its contingencies, as read from files. */
export interface Case {
  readonly grid: Grid;
  readonly contingencies: readonly Contingency[];
  /** One line for each kind of data that is left out or simplified. */
  readonly warnings: readonly string[];
}

interface Joining {
  readonly grid: Grid;
  readonly gridFile: string;
  readonly onWarning: (warning: string) => void;
}

/** Reads a grid with its side files, and checks that they describe the same grid. */
export function parseCase(files: CaseFiles): Case {
  const { rop, inl, con } = files;
  const warnings: string[] = [];
  const onWarning = (warning: string): void => void warnings.push(warning);
  const [parse, { content, file: gridFile }] =
    "raw" in files
      ? [parseRaw, files.raw]
      : "json" in files
        ? [parsePowerModels, files.json]
        : [parseMatpower, files.matpower];
  let grid = parse(content, { file: gridFile, onWarning });
  if (rop) grid = { ...grid, generators: joinCosts(rop, { grid, gridFile, onWarning }) };
  if (inl) grid = { ...grid, generators: joinResponses(inl, { grid, gridFile, onWarning }) };
  return { grid, contingencies: con ? joinContingencies(con, { grid, gridFile, onWarning }) : [], warnings };
}

function joinCosts({ content, file }: CaseFile, joining: Joining): Generator[] {
  const costs = indexByUnit(parseRop(content, { file, onWarning: joining.onWarning }), file, joining);
  return joining.grid.generators.map((unit) => {
    const cost = costs.get(deviceKey(unit))?.cost;
    if (cost) return { ...unit, cost };
    if (!unit.inService) return unit;
    throw new InputError({ file, reason: `${describeUnit(unit)} of ${joining.gridFile} has no cost` });
  });
}

function joinResponses({ content, file }: CaseFile, joining: Joining): Generator[] {
  const responses = indexByUnit(parseInl(content, { file }), file, joining);
  return joining.grid.generators.map((unit) => {
    const participation = responses.get(deviceKey(unit))?.participation;
    if (participation !== undefined) return { ...unit, participation };
    if (!unit.inService) return unit;
    const reason = `${describeUnit(unit)} of ${joining.gridFile} has no record; give it a factor of 0 if it does not respond`;
    throw new InputError({ file, reason });
  });
}

function indexByUnit<Entry extends DeviceKey & { line: number }>(
  entries: readonly Entry[],
  file: string,
  { grid, gridFile }: Joining,
): Map<string, Entry> {
  const known = new Set(grid.generators.map(deviceKey));
  const index = new Map<string, Entry>();
  for (const entry of entries) {
    const key = deviceKey(entry);
    if (!known.has(key) || index.has(key)) {
      const fault = index.has(key) ? "appears twice" : `is not in ${gridFile}`;
      throw new InputError({ file, line: entry.line, reason: `${describeUnit(entry)} ${fault}` });
    }
    index.set(key, entry);
  }
  return index;
}

function joinContingencies(
  { content, file }: CaseFile,
  { grid, gridFile, onWarning }: Joining,
): Contingency[] {
  const units = new Map(grid.generators.map((unit) => [deviceKey(unit), unit]));
  const branches = new Map(grid.branches.map((branch) => [branchKey(branch), branch]));
  for (const branch of grid.branches) if (branch.inService) branches.set(branchKey(branch), branch);
  const warnings = new WarningTally();
  const contingencies = parseCon(content, { file }).map(({ line, ...contingency }) => {
    const check = (part: { inService: boolean } | undefined, description: string): void => {
      if (!part) {
        const reason = `contingency ${contingency.name} removes ${description}, which is not in ${gridFile}`;
        throw new InputError({ file, line, reason });
      }
      if (!part.inService)
        warnings.add("a contingency removes a part that is already out of service", `line ${line}`);
    };
    for (const unit of contingency.generators) check(units.get(deviceKey(unit)), describeUnit(unit));
    for (const branch of contingency.branches) check(branches.get(branchKey(branch)), describeBranch(branch));
    return contingency;
  });
  warnings.report({ file, onWarning });
  return contingencies;
}
