import { clamp } from "../../blocks/clamp.ts";
import { defineControl } from "../model.ts";
import { StaticRegulator } from "./static-regulator.ts";
import { VoltageError } from "./voltage-error.ts";

/** The IEEE ST1A static exciter, with a limiter on the field current. */
export const esst1a = defineControl({
  name: "ESST1A",
  role: "exciter",
  parameters: [
    "underexcitationInput",
    "stabilizerInput",
    "transducerTime",
    "errorMax",
    "errorMin",
    "leadTime",
    "lagTime",
    "secondLeadTime",
    "secondLagTime",
    "gain",
    "amplifierTime",
    "amplifierMax",
    "amplifierMin",
    "outputMax",
    "outputMin",
    "commutation",
    "feedbackGain",
    "feedbackTime",
    "limiterGain",
    "currentLimit",
  ],
  start(parameters, unit, setup) {
    const { stabilizerInput, outputMin, outputMax, commutation, limiterGain, currentLimit } = parameters;
    if (![0, 1, 2].includes(stabilizerInput)) setup.refuse(`VOS must be 1 or 2, not ${stabilizerInput}`);
    const stabilizesOutput = stabilizerInput === 2;
    const limiting = () => Math.max(limiterGain * (unit.fieldCurrent - currentLimit), 0);
    // Commutation lowers only the ceiling, so each limit has its own steady value.
    const steadyCeiling = (unit.fieldVoltage + commutation * unit.fieldCurrent) / unit.voltage;
    const { max } = setup.limits("VRMIN, VRMAX", outputMin, outputMax, steadyCeiling);
    const { min } = setup.limits("VRMIN, VRMAX", outputMin, Infinity, unit.fieldVoltage / unit.voltage);
    const regulator = new StaticRegulator(setup, parameters, unit.fieldVoltage, -limiting());
    const error = new VoltageError(setup, unit, parameters.transducerTime, regulator.steadyError);
    return () => {
      const { voltage, stabilizerSignal } = unit;
      const lateSignal = stabilizesOutput ? stabilizerSignal : 0;
      const request = regulator.run(
        error.run(voltage) + stabilizerSignal - lateSignal,
        lateSignal - limiting(),
      );
      unit.fieldVoltage = clamp(request, voltage * min, voltage * max - commutation * unit.fieldCurrent);
    };
  },
});
