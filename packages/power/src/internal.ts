// For Nadir's own packages, outside the stability promise.

export { hasPlaceholder } from "./grid/assume-limits.ts";
export { findIslands } from "./grid/find-islands.ts";
export { branchKey, describeBranch, describeLoad, describeUnit, deviceKey } from "./grid/identify.ts";
export { shedLoads } from "./grid/loads.ts";
export { scaleLoad } from "./grid/scale-loads.ts";
export { topologyOf } from "./grid/topology.ts";
export { UnitFinder } from "./grid/unit-finder.ts";
export { JsonRecord } from "./json/json-record.ts";
export { readRatedFlow } from "./opf/results/read-rated-flow.ts";
export { PowerFlowSolver } from "./power-flow/newton/power-flow-solver.ts";
export type { PowerFlowState } from "./power-flow/run.ts";
export { DataRecord } from "./psse/records/data-record.ts";
export { hasSlash, isCommentLine, splitFields } from "./psse/records/split-fields.ts";
