import { InputError } from "@nadir/files";

/** Misuse of a model. `place` names the variable, row or parameter at fault. */
export class ModelError extends InputError {
  override readonly name: string = "ModelError";

  constructor(place: string, reason: string) {
    super({ place, reason });
  }
}
