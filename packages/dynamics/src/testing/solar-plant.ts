import { parseRaw } from "@nadir/power";
import { CATALOGUE } from "../models/catalogue.ts";

/** Parameters that are left out are zero. */
const DEFAULTS = {
  REGCA1: {
    currentTime: 0.02,
    breakVoltage: 0.9,
    zeroVoltage: 0.4,
    breakCurrent: 1.2,
    highVoltage: 1.2,
    fullGainVoltage: 0.3,
    noGainVoltage: 0.1,
    absorptionLimit: -1.3,
    filterTime: 0.02,
    highVoltageGain: 0.7,
  },
  electrical: {
    dipVoltage: 0.85,
    swellVoltage: 1.15,
    voltageFilterTime: 0.02,
    supportGain: 2,
    supportMax: 1,
    supportMin: -1,
    powerFilterTime: 0.05,
    mvarMax: 0.6,
    mvarMin: -0.6,
    voltageMax: 1.1,
    voltageMin: 0.9,
    mvarGain: 0.1,
    mvarIntegralGain: 1,
    voltageGain: 1,
    voltageIntegralGain: 40,
    reactiveTime: 0.05,
    powerMax: 1,
    currentMax: 1.1,
    powerTime: 0.04,
  },
  REPCA1: {
    filterTime: 0.05,
    gain: 0.5,
    integralGain: 3,
    lagTime: 0.05,
    freezeVoltage: 0.85,
    errorMax: 0.3,
    errorMin: -0.3,
    reactiveMax: 1.2,
    reactiveMin: -0.6,
    powerGain: 0.5,
    powerIntegralGain: 2,
    powerFilterTime: 0.05,
    powerErrorMax: 1,
    powerErrorMin: -1,
    powerMax: 1,
    powerTime: 0.1,
  },
};

export const PLANT_MVA = 50;

/** A 40 MW plant at bus 3, two lines from the load at bus 2, which hangs on two machines at bus 1. */
export function plantGrid(plantVoltage = 1.02) {
  const unit = (bus, id, mw, voltage, base) => `${bus},'${id}',${mw},0,999,-999,${voltage},0,${base},0,0.1`;
  const sections = [
    [3, 1, 2].map((type, at) => `${at + 1},'',138,${type}`),
    ["2,'1',1,1,1,100,10"],
    [],
    [unit(1, 1, 50, 1, 1000), unit(1, 2, 10, 1, 20), unit(3, 1, 40, plantVoltage, PLANT_MVA)],
    ["1,2,'1',0.005,0.1", "2,3,'1',0.02,0.3", "2,3,'B',0.02,0.3"],
  ];
  return parseRaw(
    ["0,100,33,0,0,60", "", "", ...sections.flatMap((lines) => [...lines, "0"]), "Q"].join("\n"),
  );
}

/** `models` holds the changes to each of the plant's models. By default the large machine is an infinite bus. */
export function plantRecords(models, machine = [0, 0]) {
  const plant = Object.entries({ REGCA1: {}, ...models }).map(([model, changes]) => {
    const values = { ...(DEFAULTS[model] ?? DEFAULTS.electrical), ...changes };
    return {
      bus: 3,
      id: "1",
      model,
      parameters: CATALOGUE.get(model).parameters.map((name) => values[name] ?? 0),
    };
  });
  return [
    { bus: 1, id: "1", model: "GENCLS", parameters: machine },
    { bus: 1, id: "2", model: "GENCLS", parameters: [4, 2] },
    ...plant,
  ];
}
