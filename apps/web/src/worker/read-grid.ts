import { type Case, parseCase } from "@nadir/power";
import { fileFor, ROLES, type Role, requiredRoles } from "../files/file-roles.ts";
import type { Job } from "../solve/messages.ts";
import { RoleError } from "./describe-problem.ts";
import { readFile } from "./read-file.ts";

type Outages = Case["contingencies"] | "n-1";

/** The grid and its side files, by the command's rules. */
export async function readGrid({
  files,
  settings,
}: Job): Promise<Omit<Case, "contingencies"> & { name: string; contingencies: Outages }> {
  const read = (role: Role) => {
    const file = fileFor(files, role);
    return file && readFile(file);
  };
  const [main, rop, inl, con] = await Promise.all([
    read("grid"),
    read("rop"),
    read("inl"),
    settings.everyOutage ? undefined : read("con"),
  ]);
  if (!main) throw new RoleError("grid", `There is no grid yet. Add a ${ROLES.grid.endings} file.`);
  const name = main.file;
  const grid = /\.m$/i.test(name)
    ? { matpower: main }
    : /\.json$/i.test(name)
      ? { json: main }
      : { raw: main };
  // First, as a fault in a file that is there is the more useful one to hear of.
  const parsed = parseCase({ ...grid, rop, inl, con });
  const missing = requiredRoles(name, settings.everyOutage).find((role) => !fileFor(files, role));
  if (missing) throw new RoleError(missing, `${name} needs its ${ROLES[missing].endings} file. Add it.`);
  return { ...parsed, name, contingencies: con ? parsed.contingencies : "n-1" };
}
