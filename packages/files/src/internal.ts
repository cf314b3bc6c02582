// For Nadir's own packages, outside the stability promise.

export { WarningTally } from "./warning-tally.ts";
