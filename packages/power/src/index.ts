export type { ParseOptions } from "@nadir/files";
export { InputError } from "@nadir/files";
export type { EndAdmittances } from "./grid/branch-admittances.ts";
export type * from "./grid/grid.ts";
export { GridError } from "./grid/grid-error.ts";
export type { GridParts } from "./grid/parts-in-service.ts";
export type { GridRules } from "./grid/rules.ts";
export { scaleLoads } from "./grid/scale-loads.ts";
export type { Topology } from "./grid/topology.ts";
export { formatPowerModels } from "./json/format-power-models.ts";
export { parsePowerModels } from "./json/parse-power-models.ts";
export { parseMatpower } from "./matpower/parse-matpower.ts";
export { buildOpf, type Opf, type OpfGrid, type OpfOptions } from "./opf/build-opf.ts";
export type { PolarVoltages } from "./opf/forms/ac-polar.ts";
export type { RectangularVoltages } from "./opf/forms/ac-rectangular.ts";
export type { DcVoltages } from "./opf/forms/dc-approximation.ts";
export type { VoltagesOf } from "./opf/forms/forms.ts";
export { FORMS, type FormName } from "./opf/forms/forms.ts";
export type {
  AngleLimits,
  Coupling,
  NetworkForm,
  PowerExpressions,
  PowerVariables,
  StateSettings,
  VoltageProduct,
  Voltages,
} from "./opf/forms/network-form.ts";
export type { LiftedVoltages } from "./opf/forms/soc-relaxation.ts";
export type { ObjectiveKind } from "./opf/objective/add-objective.ts";
export type { BindingLimit } from "./opf/results/find-binding-limits.ts";
export type { BusResult } from "./opf/results/read-bus-results.ts";
export type { UnitDispatch } from "./opf/results/read-dispatch.ts";
export type { ShuntSetting } from "./opf/results/read-shunts.ts";
export type { Solved } from "./opf/results/solved.ts";
export type { BusBalance, ShedShare } from "./opf/state/add-balances.ts";
export type { BranchEnd, BranchState } from "./opf/state/add-branches.ts";
export type { DcLineState } from "./opf/state/add-dc-lines.ts";
export type { ShuntState } from "./opf/state/add-shunts.ts";
export type { GridState, UnitState } from "./opf/state/add-state.ts";
export type { BusPair } from "./opf/state/couple-buses.ts";
export { type AdmittanceMatrix, admittanceMatrix } from "./power-flow/admittance-matrix.ts";
export {
  type LodfMatrix,
  lodfMatrix,
  type PtdfMatrix,
  ptdfMatrix,
} from "./power-flow/dc/distribution-factors.ts";
export { solveDcPowerFlow } from "./power-flow/dc/solve-dc-power-flow.ts";
export type { BranchFlow, MovedShunt, MovedTap, PowerFlowResult } from "./power-flow/report-power-flow.ts";
export type { PowerFlowOptions, PowerFlowStatus } from "./power-flow/run.ts";
export { solvePowerFlow } from "./power-flow/solve-power-flow.ts";
export { type ContingencyRecord, parseCon } from "./psse/con/parse-con.ts";
export { parseInl, type UnitResponse } from "./psse/inl/parse-inl.ts";
export type { CaseFile } from "./psse/joining.ts";
export type { SideFiles } from "./psse/parse-case.ts";
export {
  type Case,
  type CaseFiles,
  type CaseOptions,
  type ParseCaseOptions,
  parseCase,
} from "./psse/parse-case.ts";
export { parseRop, type UnitCost } from "./psse/parse-rop.ts";
export { parseRaw } from "./psse/raw/parse-raw.ts";
export { type FormatRawOptions, formatRaw } from "./psse/write/format-raw.ts";
export { buildScopf, type Scopf, type ScopfOptions } from "./scopf/build-scopf.ts";
export type { ContingencyState } from "./scopf/model/add-contingency.ts";
export type { Shed } from "./scopf/model/shedding.ts";
export { unitOutage } from "./scopf/outages/list-outages.ts";
export type { Islanding, OutageResponse } from "./scopf/outages/outage.ts";
export type { ScopfProgress, ScopfSolveOptions } from "./scopf/rounds/progress.ts";
export type { Round, ScopfSolution } from "./scopf/rounds/rounds.ts";
export type {
  AfterOutage,
  AfterOutages,
  AfterOutagesOptions,
  BranchLoading,
  OutageSummary,
  WorstLoading,
  WorstVoltages,
} from "./scopf/screening/after-outages.ts";
export type { Violation } from "./scopf/screening/find-violations.ts";
export { type FormatMatpowerOptions, formatMatpower } from "./write/format-matpower.ts";
