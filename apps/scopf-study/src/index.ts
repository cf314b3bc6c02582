export { buildStudy, type Study, type StudyOptions, type Surrogate } from "./build-study.ts";
export { isSolved, type Outcome, type Prediction, solveStudy } from "./solve-study.ts";
export { type SurrogateLayout, surrogateLayout } from "./surrogate-layout.ts";
