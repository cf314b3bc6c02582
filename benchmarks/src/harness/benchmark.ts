export interface Table {
  readonly header: readonly string[];
  readonly rows: readonly (readonly string[])[];
}

export interface Report {
  /** Paragraphs and tables, in reading order. */
  readonly sections: readonly (string | Table)[];
  /** Wrong answers, which fail the run after the report is saved. */
  readonly faults?: readonly string[];
  /** Every measurement behind the sections. */
  readonly data: unknown;
}

export interface RunOptions {
  readonly runs: number;
  /** Picks, by name, among the cases of a benchmark that has several. */
  readonly cases: RegExp;
}

export interface Benchmark {
  /** Selects it on the command line, and names its result files and its section of the page. */
  readonly name: string;
  readonly title: string;
  /** Those whose `bench` script runs it. */
  readonly packages: readonly string[];
  /** Throws `Skipped` when something that it needs is absent. */
  run(options: RunOptions & { readonly scratchFolder: string }): Promise<Report>;
}

/** Says what is missing and how to get it. */
export class Skipped extends Error {}

export function selectCases<Case extends { readonly name: string }>(
  all: readonly Case[],
  pattern: RegExp,
): Case[] {
  const selected = all.filter(({ name }) => pattern.test(name));
  if (selected.length === 0) throw new Skipped(`none of its cases matches ${pattern}`);
  return selected;
}
