/** What a file is to the study. Only `weights` may be held by several files. */
export type Role = "grid" | "rop" | "inl" | "con" | "dyr" | "network" | "names" | "weights";

export interface InputFile {
  readonly name: string;
  readonly role: Role;
  /** The user's file, or the address of a bundled one. */
  readonly source: Blob | string;
}

export const ROLES: Readonly<Record<Role, { readonly label: string; readonly endings: string }>> = {
  grid: { label: "Grid", endings: ".raw, .rawx, .m or .json" },
  rop: { label: "Costs", endings: ".rop or .csv" },
  inl: { label: "Response", endings: ".inl" },
  con: { label: "Outages", endings: ".con" },
  dyr: { label: "Dynamics", endings: ".dyr" },
  network: { label: "Network", endings: ".onnx" },
  names: { label: "Names", endings: ".names.json" },
  weights: { label: "Weights", endings: "external data" },
};

const PATTERNS: readonly (readonly [RegExp, Role | undefined])[] = [
  [/\.names\.json$/i, "names"],
  [/\.(rawx?|m|json)$/i, "grid"],
  [/\.(rop|csv)$/i, "rop"],
  [/\.inl$/i, "inl"],
  [/\.con$/i, "con"],
  [/\.dyr$/i, "dyr"],
  [/\.onnx$/i, "network"],
  [/\.(txt|md|pdf|html?|xlsx?|docx?|png|jpe?g|zip|gz|pth?|h5|keras|mat|sav|pwb|aux|epc|dyd)$/i, undefined],
];

/** An ONNX model may call its external data anything, so whatever is not known to be something else may be that. */
export function roleOf(name: string): Role | undefined {
  const known = PATTERNS.find(([pattern]) => pattern.test(name));
  return known ? known[1] : "weights";
}

export function fileFor<Held extends InputFile>(files: readonly Held[], role: Role): Held | undefined {
  return files.find((file) => file.role === role);
}

/** "listed" are those of the .con file, and with "none" the study is a plain optimal power flow. */
export type Outages = "listed" | "none" | "units" | "n-1";

/** As in the command, but that a MATPOWER or PowerModels grid has none until another file speaks of outages. */
export function defaultOutages(files: readonly Pick<InputFile, "name" | "role">[]): Outages {
  if (files.some(({ role }) => role === "con")) return "listed";
  if (!files.some(({ name, role }) => role === "grid" && /\.(m|json)$/i.test(name))) return "units";
  return files.every(({ role }) => role === "grid" || role === "rop") ? "none" : "n-1";
}

export function stemOf(name: string): string {
  return name.replace(/\.[^.]*$/, "");
}
