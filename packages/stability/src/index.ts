export { InputError } from "@nadir/files";
export type { Dispatch } from "./dispatch/dispatch.ts";
export { dispatchRow } from "./dispatch/dispatch-row.ts";
export { solvedDispatch } from "./dispatch/solved-dispatch.ts";
export { withDispatch } from "./dispatch/with-dispatch.ts";
export { formatDispatch } from "./dispatch-files/format-dispatch.ts";
export { type DispatchRecord, parseDispatches } from "./dispatch-files/parse-dispatches.ts";
export { chooseFloor } from "./floor/choose-floor.ts";
export type { OutsideRange } from "./floor/find-outside-range.ts";
export type { FrequencyFloor, Surrogate } from "./floor/frequency-floor.ts";
export {
  type RefinedStudy,
  type Refinement,
  refineStudy,
} from "./refine/refine-study.ts";
export type { RefineOptions, RefiningRound } from "./refine/trials.ts";
export { type SamplePoint, type SamplingOptions, samplePoints } from "./sampling/sample-points.ts";
export { contingencyEvents } from "./simulation/contingency-events.ts";
export { type RunMany, type Runner, type RunOptions, serialRunner } from "./simulation/runner.ts";
export type { JobSimulation, SimulationJob } from "./simulation/simulate-job.ts";
export { type CaseOptions, type SolvedCase, solveCase } from "./solve-case.ts";
export { buildStudy, type Study, type StudyOptions } from "./study/build-study.ts";
export { costOfStability, solveWithoutFloor } from "./study/cost-of-stability.ts";
export { predictedAfter } from "./study/predicted-after.ts";
export { type Outcome, type Prediction, readState, solveStudy } from "./study/solve-study.ts";
export type { SurrogateNames } from "./surrogate/map-surrogate.ts";
export { parseSurrogateNames } from "./surrogate/parse-surrogate-names.ts";
export {
  columnName,
  columnNames,
  type SurrogateLayout,
  surrogateLayout,
} from "./surrogate/surrogate-layout.ts";
export { coveredContingencies } from "./verify/covered-contingencies.ts";
export {
  type ContingencyRun,
  FLOOR_TOLERANCE,
  lowestOf,
  type Verification,
} from "./verify/verify-dispatch.ts";
export { type VerifyOptions, verifyStudy } from "./verify/verify-study.ts";
