export interface Table {
  readonly header: readonly string[];
  readonly rows: readonly (readonly string[])[];
}

export interface Report {
  /** Paragraphs and tables, in reading order. */
  readonly sections: readonly (string | Table)[];
  /** Every measurement behind the sections. */
  readonly data: unknown;
}

export interface Benchmark {
  /** Selects it on the command line, and names its result files. */
  readonly name: string;
  readonly title: string;
  /** Throws `Skipped` when something that it needs is absent, and any other error on a wrong answer. */
  run(options: { readonly runs: number; readonly scratchFolder: string }): Promise<Report>;
}

/** Says what is missing and how to get it. */
export class Skipped extends Error {}
