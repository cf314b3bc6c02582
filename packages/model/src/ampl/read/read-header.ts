import type { TextScanner } from "./text-scanner.ts";

export interface Header {
  /** The numbers on the first line, which a .sol file must repeat. */
  readonly options: readonly number[];
  readonly boundTolerance: number | undefined;
  readonly isLittleEndian: boolean;
  readonly variables: number;
  readonly rows: number;
  readonly objectives: number;
  readonly definitions: number;
  readonly jacobianEntries: number;
  readonly gradientEntries: number;
}

export const HEADER_LINES = 10;
export const NO_COMPLEMENTARITY = "complementarity constraints are not supported";
export const NO_LOGICAL_ROWS = "logical constraints are not supported";

const MOST_OPTIONS = 9;
/** The value of the second option which says that a tolerance follows the options. */
const WITH_BOUND_TOLERANCE = 3;
const BIG_ENDIAN = 2;

const total = (counts: readonly number[]) => counts.reduce((sum, count) => sum + count, 0);

/** Reads what follows the file's first letter. `size` bounds the counts, before anything is allocated. */
export function readHeader(scanner: TextScanner, size: number): Header {
  function readLine(fewest: number): number[] {
    scanner.nextRecord();
    const counts: number[] = [];
    while (counts.length < fewest || scanner.hasMoreOnLine()) counts.push(scanner.integer());
    if (counts.some((count) => count < 0)) scanner.fail("a count in the header is negative");
    return counts;
  }

  function checkFit(count: number, what: string): void {
    if (count <= size) return;
    scanner.fail(
      `the header declares ${count} ${what}, more than the file can hold; it may have been cut short`,
    );
  }

  const optionCount = scanner.hasMoreOnLine() ? scanner.integer() : 0;
  if (optionCount < 0 || optionCount > MOST_OPTIONS) scanner.fail(`there cannot be ${optionCount} options`);
  const options = Array.from({ length: optionCount }, () =>
    scanner.hasMoreOnLine() ? scanner.integer() : 0,
  );
  const boundTolerance = options[1] === WITH_BOUND_TOLERANCE ? scanner.real() : undefined;
  while (scanner.hasMoreOnLine()) scanner.name();

  const [variables, rows, objectives, , , logicalRows] = readLine(3);
  if (logicalRows > 0) scanner.fail(`${NO_LOGICAL_ROWS}, and the model has ${logicalRows}`);
  checkFit(variables + rows + objectives, "variables, rows and objectives");
  const [, , complementarities] = readLine(2);
  if (complementarities > 0) scanner.fail(`${NO_COMPLEMENTARITY}, and the model has ${complementarities}`);
  readLine(2);
  readLine(2);
  const [, , arithmetic = 0] = readLine(2);
  const integers = total(readLine(2));
  if (integers > 0) {
    scanner.fail(`integer and binary variables are not supported, and the model has ${integers}`);
  }
  const [jacobianEntries, gradientEntries] = readLine(2);
  checkFit(jacobianEntries + gradientEntries, "nonzeros");
  readLine(2);
  const definitions = total(readLine(3));
  checkFit(definitions, "defined variables");
  return {
    options,
    boundTolerance,
    isLittleEndian: arithmetic !== BIG_ENDIAN,
    variables,
    rows,
    objectives,
    definitions,
    jacobianEntries,
    gradientEntries,
  };
}
