import { InputError } from "@nadir/files";

/** A grid that is well formed but cannot be modelled, such as one that an outage splits in two. */
export class GridError extends InputError {
  override readonly name: string = "GridError";
}
