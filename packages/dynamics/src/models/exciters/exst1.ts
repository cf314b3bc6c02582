import { clamp } from "../../blocks/clamp.ts";
import { defineControl } from "../model.ts";
import { StaticRegulator } from "./static-regulator.ts";
import { VoltageError } from "./voltage-error.ts";

/** The 1981 static exciter, fed from the terminals, so that its ceiling falls with their voltage. */
export const exst1 = defineControl({
  name: "EXST1",
  role: "exciter",
  parameters: [
    "transducerTime",
    "errorMax",
    "errorMin",
    "leadTime",
    "lagTime",
    "gain",
    "amplifierTime",
    "outputMax",
    "outputMin",
    "commutation",
    "feedbackGain",
    "feedbackTime",
  ],
  start(parameters, unit, setup) {
    const { outputMin, outputMax, commutation } = parameters;
    const steady = (unit.fieldVoltage + commutation * unit.fieldCurrent) / unit.voltage;
    const { min, max } = setup.limits("VRMIN, VRMAX", outputMin, outputMax, steady);
    const regulator = new StaticRegulator(setup, parameters, unit.fieldVoltage, 0);
    const error = new VoltageError(setup, unit, parameters.transducerTime, regulator.steadyError);
    return () => {
      const { voltage } = unit;
      const drop = commutation * unit.fieldCurrent;
      const request = regulator.run(error.run(voltage) + unit.stabilizerSignal, 0);
      unit.fieldVoltage = clamp(request, voltage * min - drop, voltage * max - drop);
    };
  },
});
