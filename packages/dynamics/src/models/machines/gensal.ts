import { Saturation } from "../../blocks/saturation.ts";
import { defineSource } from "../model.ts";
import { ROUND_ROTOR_PARAMETERS, startMachine } from "./genrou.ts";

/** The salient-pole machine. It is a round rotor with X'q = Xq, which leaves the slow q winding idle whatever its time. */
export const gensal = defineSource({
  name: "GENSAL",
  role: "machine",
  parameters: ROUND_ROTOR_PARAMETERS.filter(
    (name) => name !== "quadratureTransientTime" && name !== "quadratureTransientReactance",
  ),
  start(parameters, unit, setup) {
    const saturation = new Saturation(setup, 1, parameters.saturationAt100, 1.2, parameters.saturationAt120);
    const idleWinding = {
      quadratureTransientTime: 1,
      quadratureTransientReactance: parameters.quadratureReactance,
    };
    return startMachine({ ...parameters, ...idleWinding }, unit, setup, { saturation, isSalient: true });
  },
});
