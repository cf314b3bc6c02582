export { InputError } from "@nadir/files";
export type { FrequencySystem, Governor, Unit } from "./centre-of-inertia/frequency-system.ts";
export {
  type FrequencyResponse,
  simulateUnitTrip,
  type UnitTripOptions,
} from "./centre-of-inertia/simulate-unit-trip.ts";
export type { ModelRecord } from "./dyr/model-record.ts";
export { type ParseDyrOptions, parseDyr } from "./dyr/parse-dyr.ts";
export { withGovernors } from "./models/governors/with-governors.ts";
export type {
  FrequencySlopes,
  LoadSlopes,
  SimulationWithSlopes,
  UnitSlopes,
} from "./sensitivity/frequency-slopes.ts";
export { simulateWithSlopes } from "./sensitivity/simulate-with-slopes.ts";
export { simulate } from "./simulation/simulate.ts";
export type { SimulationRun } from "./simulation/simulation.ts";
export {
  type CompletedSimulation,
  type FailedSimulation,
  type GridEvent,
  LOAD_MODELS,
  type LoadModel,
  type Simulation,
  type SimulationOptions,
  type Traces,
} from "./simulation/simulation.ts";
export { startingFlow } from "./simulation/start/starting-flow.ts";
