import { Lag } from "../../blocks/lag.ts";
import { requireNotNegative, requirePositive } from "../../blocks/require-positive.ts";
import { Saturation } from "../../blocks/saturation.ts";
import { Washout } from "../../blocks/washout.ts";
import { defineControl } from "../model.ts";
import { VoltageError } from "./voltage-error.ts";

/** The 1968 type 1 exciter: an amplifier and a saturating DC machine, inside a rate feedback. */
export const ieeet1 = defineControl({
  name: "IEEET1",
  role: "exciter",
  parameters: [
    "transducerTime",
    "gain",
    "amplifierTime",
    "amplifierMax",
    "amplifierMin",
    "exciterGain",
    "exciterTime",
    "feedbackGain",
    "feedbackTime",
    "switch",
    "firstLevel",
    "firstSaturation",
    "secondLevel",
    "secondSaturation",
  ],
  start(parameters, unit, setup) {
    const { gain, exciterTime, feedbackGain, firstLevel, firstSaturation, secondLevel, secondSaturation } =
      parameters;
    requirePositive(setup, { KA: gain, TE: exciterTime });
    requireNotNegative(setup, { KF: feedbackGain });
    const saturation = new Saturation(setup, firstLevel, firstSaturation, secondLevel, secondSaturation);
    const start = unit.fieldVoltage;
    // A zero KE is a self-excited machine whose rheostat is trimmed so that the amplifier starts at zero.
    const exciterGain = parameters.exciterGain || -saturation.at(start);
    const amplified = (exciterGain + saturation.at(start)) * start;

    let { amplifierMin, amplifierMax } = parameters;
    if (amplifierMax === 0) {
      // A zero VRMAX is the output that holds the field at the higher saturation point.
      const ceiling = Math.max(firstLevel, secondLevel);
      amplifierMax = (Math.max(parameters.exciterGain, 0) + saturation.at(ceiling)) * ceiling;
      amplifierMin = -amplifierMax;
      requirePositive(setup, { "VRMAX, or the ceiling that E2 and SE(E2) give for it,": amplifierMax });
    }
    const limits = setup.limits("VRMIN, VRMAX", amplifierMin, amplifierMax, amplified);
    const error = new VoltageError(setup, unit, parameters.transducerTime, amplified / gain);
    const amplifier = new Lag(setup, parameters.amplifierTime, amplified, limits);
    const field = setup.state(start);
    const feedback = new Washout(setup, feedbackGain, parameters.feedbackTime, start);
    return () => {
      const { value } = field;
      const drive = amplifier.run(
        gain * (error.run(unit.voltage) + unit.stabilizerSignal - feedback.run(value)),
      );
      field.rate = (drive - (exciterGain + saturation.at(value)) * value) / exciterTime;
      unit.fieldVoltage = value;
    };
  },
});
