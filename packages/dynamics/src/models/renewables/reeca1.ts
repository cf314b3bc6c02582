import { defineControl } from "../model.ts";
import { CurrentTable } from "./current-table.ts";
import { ACTIVE_ORDER, startElectricalControl, VOLTAGE_SUPPORT } from "./electrical-control.ts";
import { ARMING_TIME, HoldTimer } from "./hold-timer.ts";
import { REACTIVE_FLAGS, REACTIVE_LOOPS } from "./reactive-control.ts";

const POINTS = [1, 2, 3, 4] as const;
const tableNames = <Kind extends string>(kind: Kind) =>
  POINTS.flatMap((point) => [`${kind}Voltage${point}`, `${kind}Current${point}`] as const);

/**
 * WECC's electrical control, type A: current limits that depend on voltage, and holds after a dip.
 * `followsSpeed` changes nothing, as with no drive train the turbine keeps its speed.
 */
export const reeca1 = defineControl({
  name: "REECA1",
  role: "electrical control",
  parameters: [
    ...REACTIVE_FLAGS,
    "followsSpeed",
    "favoursActive",
    ...VOLTAGE_SUPPORT,
    "heldSupport",
    "supportHoldTime",
    "activeHoldTime",
    ...REACTIVE_LOOPS,
    "voltageBias",
    "reactiveTime",
    ...ACTIVE_ORDER,
    ...tableNames("reactive"),
    ...tableNames("active"),
  ],
  start(parameters, unit, setup) {
    const { heldSupport, supportHoldTime, activeHoldTime } = parameters;
    const table = (name: string, kind: "reactive" | "active"): CurrentTable => {
      const points = POINTS.map(
        (point) => [parameters[`${kind}Voltage${point}`], parameters[`${kind}Current${point}`]] as const,
      );
      return new CurrentTable(setup, name, points, [unit.voltage, unit[`${kind}CurrentCommand`]]);
    };
    const reactiveTable = table("VDL1", "reactive");
    const activeTable = table("VDL2", "active");
    const supportHold = new HoldTimer(setup, Math.abs(supportHoldTime));
    const activeHold = new HoldTimer(setup, activeHoldTime);
    const limitInDip = activeHoldTime > 0 ? setup.state(parameters.currentMax) : undefined;
    return startElectricalControl(parameters, unit, setup, {
      support(asked, isDip) {
        // A positive Thld holds a fixed current after the dip; a negative one prolongs the support.
        if (supportHold.run(isDip)) return supportHoldTime > 0 ? heldSupport : asked;
        return isDip ? asked : 0;
      },
      reactiveCeiling: (voltage) => reactiveTable.at(voltage),
      activeCeiling: (voltage) => activeTable.at(voltage),
      activeLimit(available, isDip) {
        if (!limitInDip) return available;
        const held = limitInDip.drive(isDip ? (available - limitInDip.value) / ARMING_TIME : 0);
        return activeHold.run(isDip) ? Math.min(held, available) : available;
      },
    });
  },
});
