import { InputError } from "@nadir/files";
import { quote as quoteText } from "@nadir/files/internal";

/** Refuses the part of the file being read. `within` adds the file and the place. */
export function refuse(reason: string): never {
  throw new InputError({ reason });
}

/** Runs `read`, and locates any refusal that does not yet say where it is. */
export function within<Result>(
  file: string | undefined,
  place: string | undefined,
  read: () => Result,
): Result {
  try {
    return read();
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new InputError({ file, place: error.place ?? place, reason: error.reason });
  }
}

/** A name from the file, shortened to keep a message readable. */
export function quote(name: string): string {
  return quoteText(name, 100);
}
