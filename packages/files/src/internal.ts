// For Nadir's own packages, outside the stability promise.

export { quote } from "./quote.ts";
export { WarningTally } from "./warning-tally.ts";
