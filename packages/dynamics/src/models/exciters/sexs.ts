import { Lag } from "../../blocks/lag.ts";
import { LeadLag } from "../../blocks/lead-lag.ts";
import { requirePositive } from "../../blocks/require-positive.ts";
import { defineControl } from "../model.ts";

/** The simplified exciter: a lead-lag, then a limited gain with a lag. */
export const sexs = defineControl({
  name: "SEXS",
  role: "exciter",
  parameters: ["leadRatio", "lagTime", "gain", "fieldTime", "fieldMin", "fieldMax"],
  start({ leadRatio, lagTime, gain, fieldTime, fieldMin, fieldMax }, unit, setup) {
    requirePositive(setup, { K: gain });
    const limits = setup.limits("EMIN, EMAX", fieldMin, fieldMax, unit.fieldVoltage);
    const field = new Lag(setup, fieldTime, unit.fieldVoltage, limits);
    const error = unit.fieldVoltage / gain;
    const compensator = new LeadLag(setup, leadRatio * lagTime, lagTime, error);
    const reference = unit.voltage + error;
    return () => {
      unit.fieldVoltage = field.run(gain * compensator.run(reference - unit.voltage + unit.stabilizerSignal));
    };
  },
});
