import { InputError } from "@nadir/files";
import { GridError } from "@nadir/power";
import { fileFor, type InputFile, type Role } from "../files/file-roles.ts";
import type { Problem } from "../solve/messages.ts";

/** A fault that belongs to a place in the list of files rather than to a file, such as an empty place. */
export class RoleError extends Error {
  readonly role: Role;

  constructor(role: Role, message: string) {
    super(message);
    this.role = role;
  }
}

/** Finds the file that an error belongs beside. */
export function describeProblem(error: unknown, files: readonly InputFile[]): Problem {
  if (error instanceof RoleError) return { control: error.role, message: error.message };
  if (error instanceof GridError) {
    const { place, reason } = error;
    const { message } = new InputError({ file: fileFor(files, "grid")?.name, place, reason });
    return { control: "grid", message };
  }
  if (error instanceof InputError)
    return { control: files.find(({ name }) => name === error.file)?.role, message: error.message };
  return { message: `The solver stopped: ${error instanceof Error ? error.message : String(error)}` };
}
