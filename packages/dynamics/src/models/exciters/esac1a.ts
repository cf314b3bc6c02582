import { clamp } from "../../blocks/clamp.ts";
import { Lag } from "../../blocks/lag.ts";
import { LeadLag } from "../../blocks/lead-lag.ts";
import { requireNotNegative, requirePositive } from "../../blocks/require-positive.ts";
import { Saturation } from "../../blocks/saturation.ts";
import { Washout } from "../../blocks/washout.ts";
import { defineControl } from "../model.ts";
import { rectifierOutput, rectifierSupply } from "./rectifier.ts";
import { VoltageError } from "./voltage-error.ts";

/** The IEEE AC1A exciter: an alternator and a diode bridge, with rate feedback from the alternator's field current. */
export const esac1a = defineControl({
  name: "ESAC1A",
  role: "exciter",
  parameters: [
    "transducerTime",
    "lagTime",
    "leadTime",
    "gain",
    "amplifierTime",
    "amplifierMax",
    "amplifierMin",
    "exciterTime",
    "feedbackGain",
    "feedbackTime",
    "commutation",
    "demagnetizing",
    "exciterGain",
    "firstLevel",
    "firstSaturation",
    "secondLevel",
    "secondSaturation",
    "outputMax",
    "outputMin",
  ],
  start(parameters, unit, setup) {
    const { gain, exciterTime, feedbackGain, commutation, demagnetizing, exciterGain } = parameters;
    const { firstLevel, firstSaturation, secondLevel, secondSaturation } = parameters;
    requirePositive(setup, { KA: gain, TE: exciterTime });
    requireNotNegative(setup, { KF: feedbackGain });
    const saturation = new Saturation(setup, firstLevel, firstSaturation, secondLevel, secondSaturation);
    const supply = setup.state(rectifierSupply(unit.fieldVoltage, commutation * unit.fieldCurrent), {
      min: 0,
      max: Infinity,
    });
    requirePositive(setup, { "the starting field voltage": unit.fieldVoltage });
    const excitation = () =>
      (exciterGain + saturation.at(supply.value)) * supply.value + demagnetizing * unit.fieldCurrent;
    const start = excitation();
    const { min, max } = setup.limits("VRMIN, VRMAX", parameters.outputMin, parameters.outputMax, start);
    const limits = setup.limits("VAMIN, VAMAX", parameters.amplifierMin, parameters.amplifierMax, start);
    const error = new VoltageError(setup, unit, parameters.transducerTime, start / gain);
    const compensator = new LeadLag(setup, parameters.leadTime, parameters.lagTime, start / gain);
    const amplifier = new Lag(setup, parameters.amplifierTime, start, limits);
    const feedback = new Washout(setup, feedbackGain, parameters.feedbackTime, start);
    return () => {
      const current = excitation();
      const input = error.run(unit.voltage) + unit.stabilizerSignal - feedback.run(current);
      const drive = clamp(amplifier.run(gain * compensator.run(input)), min, max);
      unit.fieldVoltage = rectifierOutput(
        supply.drive((drive - current) / exciterTime),
        commutation * unit.fieldCurrent,
      );
    };
  },
});
