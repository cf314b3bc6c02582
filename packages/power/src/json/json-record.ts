import { InputError } from "@nadir/files";
import { describeJson, isJsonObject } from "@nadir/files/internal/json";
import type { Range } from "../grid/grid.ts";

/** An object in a JSON file, whose fields are checked as they are taken. */
export class JsonRecord {
  readonly place: string | undefined;
  readonly #file: string | undefined;
  readonly #fields: Readonly<Record<string, unknown>>;

  constructor(value: unknown, file: string | undefined, place?: string) {
    this.#file = file;
    this.place = place;
    if (!isJsonObject(value)) this.fail(`expected an object, but found ${describeJson(value)}`);
    this.#fields = value;
  }

  fail(reason: string): never {
    throw new InputError({ file: this.#file, place: this.place, reason });
  }

  refuse(name: string, wanted: string): never {
    return this.fail(`"${name}" must be ${wanted}, but found ${describeJson(this.get(name))}`);
  }

  get(name: string): unknown {
    return this.#fields[name];
  }

  has(name: string): boolean {
    return this.get(name) !== undefined && this.get(name) !== null;
  }

  number(name: string, fallback?: number): number {
    const value = this.get(name) === undefined ? fallback : this.get(name);
    return typeof value === "number" && Number.isFinite(value) ? value : this.refuse(name, "a number");
  }

  positive(name: string, fallback?: number): number {
    const value = this.number(name, fallback);
    return value > 0 ? value : this.refuse(name, "above zero");
  }

  /** `null` stands for the infinity `open`. */
  limit(name: string, open: number, fallback?: number): number {
    const value = this.get(name) === undefined ? fallback : this.get(name);
    return value === null || value === open ? open : this.number(name, fallback);
  }

  range(min: string, max: string, fallback?: Range): Range {
    return { min: this.limit(min, -Infinity, fallback?.min), max: this.limit(max, Infinity, fallback?.max) };
  }

  flag(name: string, fallback?: boolean): boolean {
    const value = this.get(name) === undefined ? fallback : this.get(name);
    if (value === true || value === 1) return true;
    return value === false || value === 0 ? false : this.refuse(name, "true, false, 1 or 0");
  }

  text(name: string): string {
    const value = this.get(name) ?? "";
    return typeof value === "object" ? this.refuse(name, "text") : String(value).trim();
  }

  list(name: string): readonly unknown[] {
    const value = this.get(name) ?? [];
    return Array.isArray(value) ? value : this.refuse(name, "a list");
  }

  child(name: string): JsonRecord {
    return new JsonRecord(this.get(name), this.#file, `${this.place}, ${name}`);
  }

  /** The members of a dictionary, by rising number, or of a list. */
  records(name: string): JsonRecord[] {
    const members = this.get(name) ?? {};
    if (typeof members !== "object") this.refuse(name, "a dictionary of components");
    return Object.entries(members).map(
      ([key, value]) => new JsonRecord(value, this.#file, `${name} "${key}"`),
    );
  }
}
