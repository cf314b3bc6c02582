// For Nadir's own packages, outside the stability promise.

export { formatResults } from "./table/format-results.ts";
