import { clamp } from "../../blocks/clamp.ts";
import { Lag } from "../../blocks/lag.ts";
import { nonzeroTime } from "../../blocks/time-constant.ts";
import type { ModelSetup } from "../model.ts";
import type { UnitSignals } from "../unit-signals.ts";
import { Regulator } from "./regulator.ts";

/** In the order of the REECA1 and REECB1 records. */
export const REACTIVE_FLAGS = ["bus", "holdsPowerFactor", "regulatesMvar", "regulatesVoltage"] as const;
export const REACTIVE_LOOPS = [
  "powerFilterTime",
  "mvarMax",
  "mvarMin",
  "voltageMax",
  "voltageMin",
  "mvarGain",
  "mvarIntegralGain",
  "voltageGain",
  "voltageIntegralGain",
] as const;

export type ReactiveParameters = Readonly<
  Record<
    | (typeof REACTIVE_FLAGS | typeof REACTIVE_LOOPS)[number]
    | "voltageFilterTime"
    | "voltageBias"
    | "reactiveTime",
    number
  >
>;

/** Gives the reactive current from the filtered terminal voltage, within ±`limit` if it comes from a regulator. */
export type ReactiveControl = (voltage: number, limit: number, isFrozen: boolean) => number;

/** The slow path to the reactive current. It starts at `current`, and writes the reference that keeps it there. */
export function startReactiveControl(
  parameters: ReactiveParameters,
  unit: UnitSignals,
  setup: ModelSetup,
  current: number,
): ReactiveControl {
  const { holdsPowerFactor, regulatesMvar, regulatesVoltage } = parameters;
  if (!regulatesVoltage) {
    const order = startOrder(parameters, unit, setup, current * unit.voltage);
    const state = setup.state(current);
    const inverseTime = 1 / nonzeroTime(setup, parameters.reactiveTime);
    return (voltage, _limit, isFrozen) => {
      const target = order() / voltage;
      return state.drive(isFrozen ? 0 : (target - state.value) * inverseTime);
    };
  }

  const meter = setup.busMeter(parameters.bus);
  const start = meter.voltage;
  const filter = new Lag(setup, parameters.voltageFilterTime, start);
  const band = setup.limits("VMIN, VMAX", parameters.voltageMin, parameters.voltageMax, start);
  let setPoint: (isFrozen: boolean) => number;
  if (regulatesMvar) {
    const order = startOrder(parameters, unit, setup, unit.reactivePower);
    const { min, max } = setup.limits(
      "QMin, QMax",
      parameters.mvarMin,
      parameters.mvarMax,
      unit.reactivePower,
    );
    const outer = new Regulator(setup, parameters.mvarGain, parameters.mvarIntegralGain, start, band);
    setPoint = (isFrozen) => outer.run(clamp(order(), min, max) - unit.reactivePower, isFrozen);
  } else {
    // A power factor fixes the order, which leaves the bias to make up the voltage.
    const bias = holdsPowerFactor ? start - unit.reactivePower : parameters.voltageBias;
    const order = startOrder(parameters, unit, setup, start - bias);
    setPoint = () => clamp(order() + bias, band.min, band.max);
  }
  const { voltageGain, voltageIntegralGain } = parameters;
  const inner = new Regulator(setup, voltageGain, voltageIntegralGain, current, {
    min: -Infinity,
    max: Infinity,
  });
  return (_voltage, limit, isFrozen) => {
    inner.integral.min = -limit;
    inner.integral.max = limit;
    return inner.run(setPoint(isFrozen) - filter.run(meter.voltage), isFrozen);
  };
}

/** The plant control's reference, or else a fixed share of the active power. */
function startOrder(
  { holdsPowerFactor, powerFilterTime }: ReactiveParameters,
  unit: UnitSignals,
  setup: ModelSetup,
  start: number,
): () => number {
  unit.reactiveReference = start;
  if (!holdsPowerFactor) return () => unit.reactiveReference;
  // An idle unit has no power factor to hold.
  if (Math.abs(unit.activePower) < 1e-6) return () => start;
  const ratio = start / unit.activePower;
  const power = new Lag(setup, powerFilterTime, unit.activePower);
  return () => ratio * power.run(unit.activePower);
}
