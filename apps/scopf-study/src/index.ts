export { isSolved } from "@nadir/model";
export { buildStudy, type Study, type StudyOptions } from "./build-study.ts";
export type { Surrogate } from "./frequency-floor.ts";
export { type Outcome, type Prediction, solveStudy } from "./solve-study.ts";
export { type SurrogateLayout, surrogateLayout } from "./surrogate-layout.ts";
