export type * from "./grid/grid.ts";
export type { ParseOptions } from "./grid/warning-tally.ts";
export { type Case, type CaseFile, type CaseFiles, parseCase } from "./psse/parse-case.ts";
export { type ContingencyRecord, parseCon } from "./psse/parse-con.ts";
export { parseInl, type UnitResponse } from "./psse/parse-inl.ts";
export { parseRaw } from "./psse/parse-raw.ts";
export { parseRop, type UnitCost } from "./psse/parse-rop.ts";
