import { expect, it } from "vitest";
import { controlBench } from "../../testing/control-bench.ts";
import { TYPICAL } from "../../testing/typical-parameters.ts";
import { ieeest } from "./ieeest.ts";

const GAIN_ONLY = { gain: 2, outputMax: 0.1, outputMin: -0.1, remoteBus: 9 };

it.each([
  [1, 0.001],
  [2, 0.002],
  [3, 0.003],
  [4, 0.004],
  [5, 0.005],
  [6, 0.01],
])("reads input %d", (inputCode, deviation) => {
  const { setup, hold } = controlBench(ieeest, { ...GAIN_ONLY, inputCode });
  const unit = hold(0.5, (time) => {
    Object.assign(setup.busMeter(9), { frequency: 0.002, voltage: 1 + 0.01 * time });
    return { speed: 0.001, activePower: 0.603, mechanicalPower: 0.607 };
  });
  expect(unit.stabilizerSignal).toBeCloseTo(2 * deviation, 8);
});

it("has the frequency response of its transfer function", () => {
  const { a1, a2, a3, a4, a5, a6, leadTime, lagTime, secondLeadTime, secondLagTime, gain } = TYPICAL.IEEEST;
  const speed = 7;
  const factor = (linear, square = 0, constant = 1) => [constant - square * speed ** 2, linear * speed];
  const above = [factor(a5, a6), factor(leadTime), factor(secondLeadTime), factor(0.4 * gain, 0, 0)];
  const below = [factor(a1, a2), factor(a3, a4), factor(lagTime), factor(secondLagTime), factor(0.3)];
  const size = (factors) => factors.reduce((product, parts) => product * Math.hypot(...parts), 1);
  const phase = (factors) => factors.reduce((sum, [real, imaginary]) => sum + Math.atan2(imaginary, real), 0);

  const { hold } = controlBench(ieeest, { ...TYPICAL.IEEEST, washoutLead: 0.4, washoutLag: 0.3 });
  const { stabilizerSignal } = hold(5, (time) => ({ speed: 1e-3 * Math.sin(speed * time) }), 1e-3);
  const expected = ((1e-3 * size(above)) / size(below)) * Math.sin(speed * 5 + phase(above) - phase(below));
  expect(stabilizerSignal).toBeCloseTo(expected, 5);
});

it.each([
  [1, 0.1],
  [0.7, 0],
  [1.3, 0],
])("is limited, or cut off, at a voltage of %d", (voltage, signal) => {
  const { hold } = controlBench(ieeest, TYPICAL.IEEEST);
  expect(hold(1, { speed: 0.05, voltage }).stabilizerSignal).toBe(signal);
});
