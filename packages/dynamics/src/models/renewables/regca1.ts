import { clamp } from "../../blocks/clamp.ts";
import { Lag } from "../../blocks/lag.ts";
import { nonzeroTime } from "../../blocks/time-constant.ts";
import { defineSource } from "../model.ts";

/** Below this voltage there is no phase to lock on to, and the current fades out. */
const LEAST_VOLTAGE = 0.1;

/** WECC's converter, type A: a current source in phase with the terminal voltage, behind two lags. */
export const regca1 = defineSource({
  name: "REGCA1",
  role: "converter",
  parameters: [
    "hasPowerLogic",
    "currentTime",
    "recoveryRate",
    "breakVoltage",
    "zeroVoltage",
    "breakCurrent",
    "highVoltage",
    "fullGainVoltage",
    "noGainVoltage",
    "absorptionLimit",
    "filterTime",
    "highVoltageGain",
    "reactiveRise",
    "reactiveFall",
    "acceleration",
  ],
  start(parameters, unit, setup) {
    const { hasPowerLogic, breakVoltage, zeroVoltage, breakCurrent, highVoltage, highVoltageGain } =
      parameters;
    const { fullGainVoltage, noGainVoltage, absorptionLimit } = parameters;
    if (fullGainVoltage < noGainVoltage) setup.refuse("Lvpnt1 must not be below Lvpnt0");
    if (hasPowerLogic && breakVoltage < zeroVoltage) setup.refuse("Brkpt must not be below Zerox");
    const activeGain = (voltage: number): number => ramp(voltage, noGainVoltage, fullGainVoltage);
    const absorption = (voltage: number): number => highVoltageGain * Math.max(voltage - highVoltage, 0);
    const powerLogic = (voltage: number): number =>
      hasPowerLogic && voltage < breakVoltage
        ? breakCurrent * ramp(voltage, zeroVoltage, breakVoltage)
        : Infinity;

    const { voltage, activePower, reactivePower } = unit;
    if (activeGain(voltage) === 0) setup.refuse("the unit starts at or below the voltage Lvpnt0");
    const active = setup.state(activePower / voltage / activeGain(voltage));
    const reactive = setup.state(reactivePower / voltage + absorption(voltage));
    if (active.value > powerLogic(voltage)) setup.refuse("the unit starts above its low-voltage power limit");
    const reactiveMin = setup.limits(
      "Iolim",
      -Math.abs(absorptionLimit),
      Infinity,
      reactivePower / voltage,
    ).min;
    const filter = new Lag(setup, hasPowerLogic ? parameters.filterTime : 0, voltage);
    unit.activeCurrentCommand = active.value;
    unit.reactiveCurrentCommand = reactive.value;

    const inverseTime = 1 / nonzeroTime(setup, parameters.currentTime);
    // A rate of zero is no limit. The reactive limits slow only the recovery towards the starting sign.
    const recovery = Math.abs(parameters.recoveryRate) || Infinity;
    const rise = (reactivePower > 0 && Math.abs(parameters.reactiveRise)) || Infinity;
    const fall = (reactivePower < 0 && Math.abs(parameters.reactiveFall)) || Infinity;
    return {
      admittance: { conductance: 0, susceptance: 0 },
      followsVoltage: true,
      inject() {
        const { voltageReal, voltageImaginary } = unit;
        const magnitude = Math.sqrt(voltageReal * voltageReal + voltageImaginary * voltageImaginary);
        const scale = 1 / Math.max(magnitude, LEAST_VOLTAGE);
        const inPhase = scale * active.value * activeGain(magnitude);
        const lagging = scale * Math.max(reactive.value - absorption(magnitude), reactiveMin);
        unit.sourceReal = inPhase * voltageReal + lagging * voltageImaginary;
        unit.sourceImaginary = inPhase * voltageImaginary - lagging * voltageReal;
      },
      update() {
        active.max = powerLogic(filter.run(unit.voltage));
        const pull = (unit.activeCurrentCommand - active.value) * inverseTime;
        active.drive(active.value >= 0 ? Math.min(pull, recovery) : Math.max(pull, -recovery));
        reactive.rate = clamp((unit.reactiveCurrentCommand - reactive.value) * inverseTime, -fall, rise);
      },
    };
  },
});

/** 0 up to `from`, 1 from `to` on, and straight between. */
function ramp(value: number, from: number, to: number): number {
  if (value >= to) return 1;
  return value <= from ? 0 : (value - from) / (to - from);
}
