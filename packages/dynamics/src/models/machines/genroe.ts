import { defineSource } from "../model.ts";
import { genrou, ROUND_ROTOR_PARAMETERS, startMachine } from "./genrou.ts";

/** GENROU with the saturation S(x) = S(1.0)·x^k. */
export const genroe = defineSource({
  name: "GENROE",
  role: "machine",
  parameters: ROUND_ROTOR_PARAMETERS,
  start(parameters, unit, setup) {
    const { saturationAt100, saturationAt120 } = parameters;
    if (saturationAt100 === 0 || saturationAt120 === 0) return genrou.start(parameters, unit, setup);
    if (!(saturationAt100 > 0 && saturationAt120 >= saturationAt100))
      setup.refuse("S(1.0) must be positive, and no more than S(1.2)");
    const exponent = Math.log(saturationAt120 / saturationAt100) / Math.log(1.2);
    const saturation = { at: (level: number) => saturationAt100 * level ** exponent };
    return startMachine(parameters, unit, setup, { saturation, isSalient: false });
  },
});
