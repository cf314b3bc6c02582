import { printable } from "./input-error.ts";

export interface ParseOptions {
  /** The name that errors and warnings give for the content. */
  readonly file?: string | undefined;
  /** Called once for each kind of data that affects the physics and is not modelled. */
  readonly onWarning?: ((warning: string) => void) | undefined;
}

/** Gathers repeats of a warning, so that a file with a thousand such records yields one line. */
export class WarningTally {
  readonly #kinds = new Map<string, { first: string; count: number }>();

  add(reason: string, place: string): void {
    const kind = this.#kinds.get(reason);
    if (kind) kind.count++;
    else this.#kinds.set(reason, { first: place, count: 1 });
  }

  report({ file, onWarning }: ParseOptions): void {
    for (const [reason, { first, count }] of this.#kinds) {
      const places = count === 1 ? first : `${first} and ${count - 1} more`;
      onWarning?.(printable(`${file === undefined ? "" : `${file}: `}${reason} (${places})`));
    }
  }

  /** The lines that `report` gives, with no file name. */
  summarize(): string[] {
    const lines: string[] = [];
    this.report({ onWarning: (line) => lines.push(line) });
    return lines;
  }
}
