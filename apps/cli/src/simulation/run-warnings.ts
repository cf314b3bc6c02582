/** Gathers the warnings of many runs into one line for each kind. */
export class RunWarnings {
  readonly #kinds = new Map<string, { run: number; text: string; count: number }>();

  add(text: string, run: number): void {
    // Warnings of one kind differ in a measured figure, or in the places that they list at the end.
    const key = text.replace(/ \([^()]*\)$|\d+\.\d+/g, "");
    const kind = this.#kinds.get(key);
    if (kind) kind.count++;
    else this.#kinds.set(key, { run, text, count: 1 });
  }

  /** Each line starts with the first run that it concerns, unless there is no `noun` for a run. */
  summarize(noun?: string): string[] {
    return [...this.#kinds.values()].map(({ run, text, count }) =>
      noun ? `${noun} ${run}${count > 1 ? ` and ${count - 1} more` : ""}: ${text}` : text,
    );
  }
}
