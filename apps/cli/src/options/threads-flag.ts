import { Option } from "commander";
import { positiveWholeNumber } from "./parse-values.ts";

export interface ThreadsFlag {
  readonly threads?: number;
}

export function threadsOption(): Option {
  return new Option("--threads <count>", "the most to use (default: one for each core)").argParser(
    positiveWholeNumber,
  );
}
