import { Leaf } from "@nadir/ad";
import { checkFinite } from "./checks.ts";
import { type Name, resolveName } from "./name.ts";

/** A number that may change between solves without the model being compiled again. */
export class Parameter extends Leaf {
  #value = 0;
  readonly #name: Name | undefined;

  /** @internal */
  constructor(index: number, value: number, name: Name | undefined) {
    super("parameter", index);
    this.#name = name;
    this.value = value;
  }

  get value(): number {
    return this.#value;
  }

  set value(value: number) {
    checkFinite(this, "the value", value);
    this.#value = value;
  }

  get name(): string {
    return resolveName(this.#name, "_p", this.index);
  }

  /** @internal */
  get description(): string {
    return `parameter "${this.name}"`;
  }
}
