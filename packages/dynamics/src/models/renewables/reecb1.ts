import { defineControl } from "../model.ts";
import {
  ACTIVE_ORDER,
  type RideThrough,
  startElectricalControl,
  VOLTAGE_SUPPORT,
} from "./electrical-control.ts";
import { REACTIVE_FLAGS, REACTIVE_LOOPS } from "./reactive-control.ts";

const PLAIN: RideThrough = {
  support: (asked) => asked,
  reactiveCeiling: () => Infinity,
  activeCeiling: () => Infinity,
  activeLimit: (available) => available,
};

/** WECC's electrical control, type B, for solar plants: type A with no tables or holds, and voltage support at all times. */
export const reecb1 = defineControl({
  name: "REECB1",
  role: "electrical control",
  parameters: [
    ...REACTIVE_FLAGS,
    "favoursActive",
    ...VOLTAGE_SUPPORT,
    ...REACTIVE_LOOPS,
    "reactiveTime",
    ...ACTIVE_ORDER,
  ],
  start: (parameters, unit, setup) =>
    startElectricalControl({ ...parameters, voltageBias: 0 }, unit, setup, PLAIN),
});
