import { Lag } from "../../blocks/lag.ts";
import { LeadLag } from "../../blocks/lead-lag.ts";
import { requireNotNegative, requirePositive } from "../../blocks/require-positive.ts";
import { Servo } from "../../blocks/servo.ts";
import { defineControl } from "../model.ts";
import { rateLimits } from "./rate-limits.ts";

/** The steam governor: a valve servo, then four volumes of steam that each give a share of the power. */
export const ieeeg1 = defineControl({
  name: "IEEEG1",
  role: "governor",
  parameters: [
    "secondBus",
    "secondUnit",
    "gain",
    "lagTime",
    "leadTime",
    "valveTime",
    "openRate",
    "closeRate",
    "valveMax",
    "valveMin",
    "chestTime",
    "chestShare",
    "secondChestShare",
    "reheatTime",
    "reheatShare",
    "secondReheatShare",
    "crossoverTime",
    "crossoverShare",
    "secondCrossoverShare",
    "lastTime",
    "lastShare",
    "secondLastShare",
  ],
  start(parameters, unit, setup) {
    const { secondBus, gain, chestShare, reheatShare, crossoverShare, lastShare } = parameters;
    if (secondBus !== 0) setup.refuse(`a cross-compound unit (JBUS ${secondBus}) is not supported`);
    const { secondChestShare, secondReheatShare, secondCrossoverShare, secondLastShare } = parameters;
    if (secondChestShare || secondReheatShare || secondCrossoverShare || secondLastShare) {
      setup.warn("K2, K4, K6 and K8 are ignored, as there is no second machine");
    }
    const totalShare = chestShare + reheatShare + crossoverShare + lastShare;
    requirePositive(setup, { "K1 + K3 + K5 + K7": totalShare });
    requireNotNegative(setup, { K: gain });

    const start = unit.mechanicalPower / totalShare;
    const compensator = new LeadLag(setup, parameters.leadTime, parameters.lagTime, 0);
    const valve = new Servo(setup, {
      time: parameters.valveTime,
      start,
      rates: rateLimits(setup, "Uc, Uo", parameters.closeRate, parameters.openRate),
      limits: setup.limits("PMIN, PMAX", parameters.valveMin, parameters.valveMax, start),
    });
    const chest = new Lag(setup, parameters.chestTime, start);
    const reheater = new Lag(setup, parameters.reheatTime, start);
    const crossover = new Lag(setup, parameters.crossoverTime, start);
    const last = new Lag(setup, parameters.lastTime, start);
    return () => {
      const chestFlow = chest.run(valve.run(start - gain * compensator.run(unit.speed)));
      const reheatFlow = reheater.run(chestFlow);
      const crossoverFlow = crossover.run(reheatFlow);
      unit.mechanicalPower =
        chestShare * chestFlow +
        reheatShare * reheatFlow +
        crossoverShare * crossoverFlow +
        lastShare * last.run(crossoverFlow);
    };
  },
});
