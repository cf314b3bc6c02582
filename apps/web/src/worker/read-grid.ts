import { type Case, parseCase } from "@nadir/power";
import { defaultOutages, fileFor, type Outages, ROLES, type Role } from "../files/file-roles.ts";
import type { Job } from "../solve/messages.ts";
import { RoleError } from "./describe-problem.ts";
import { readFile } from "./read-file.ts";

interface ReadGrid extends Omit<Case, "contingencies"> {
  readonly name: string;
  readonly outages: Outages;
  readonly contingencies: Case["contingencies"] | "units" | "n-1";
}

/** The grid and its side files, by the command's rules. */
export async function readGrid({ files, settings }: Job): Promise<ReadGrid> {
  const outages = settings.outages === "auto" ? defaultOutages(files) : settings.outages;
  const read = (role: Role) => {
    const file = fileFor(files, role);
    return file && readFile(file);
  };
  const [main, costs, inl, con] = await Promise.all([
    read("grid"),
    read("rop"),
    read("inl"),
    outages === "listed" ? read("con") : undefined,
  ]);
  if (!main) throw new RoleError("grid", `There is no grid yet. Add a ${ROLES.grid.endings} file.`);
  const name = main.file;
  const grid = /\.m$/i.test(name)
    ? { matpower: main }
    : /\.json$/i.test(name)
      ? { json: main }
      : { raw: main };
  const parsed = parseCase({ ...grid, inl, con }, { costs, nominalFrequency: settings.nominalFrequency });
  const contingencies = outages === "listed" ? parsed.contingencies : outages === "none" ? [] : outages;
  const warnings = [...parsed.warnings];
  if (settings.outages === "auto" && outages === "units")
    warnings.push("no .con file lists the outages, so each unit's loss is one");
  return { ...parsed, name, outages, contingencies, warnings };
}
