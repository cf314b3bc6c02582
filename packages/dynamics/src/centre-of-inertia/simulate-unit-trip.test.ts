import fc from "fast-check";
import { expect, test } from "vitest";
import { simulateUnitTrip } from "./simulate-unit-trip.ts";

// The surviving machine has mass 2·H·S/f₀ = 100 MW·s/Hz and gain S/(droop·f₀) = 200 MW/Hz; 40 MW is lost.
const [MASS, GAIN, LOST] = [100, 200, 40];

function simulate(governor, { loadDamping = 0, ...options } = {}) {
  const defaults = { droop: 0.05, valveTime: 0, leadTime: 0, lagTime: 0, mwLimits: { min: 0, max: 1e4 } };
  const units = [
    { mw: LOST, machineBaseMva: 80, inertia: 9, governor: defaults },
    { mw: 300, machineBaseMva: 600, inertia: 5, governor: governor && { ...defaults, ...governor } },
  ];
  return simulateUnitTrip({ nominalFrequency: 60, units, loadDamping }, { tripped: [0], ...options });
}

function expectTrace({ trace, step }, fall, tolerance = 1e-6) {
  const errors = trace.map((frequency, index) => Math.abs(60 - fall(index * step) - frequency));
  expect(errors.reduce((worst, error) => Math.max(worst, error))).toBeLessThan(tolerance);
}

test("with no governor the frequency falls at lost power over the surviving mass", () => {
  const response = simulate(undefined);
  expectTrace(response, (time) => (LOST / MASS) * time);
  expect(response.lowestAt).toBeCloseTo(30, 9);
});

test("load damping and an instant governor give a first-order fall", () => {
  const stiffness = GAIN + 15;
  const response = simulate({}, { loadDamping: 15 });
  expectTrace(response, (time) => (LOST / stiffness) * (1 - Math.exp((-stiffness * time) / MASS)));
});

/** The inverse Laplace transform of LOST·(1 + s·lag) / (s·(MASS·lag·s² + (MASS + GAIN·lead)·s + GAIN)). */
function secondOrder(lead, lag) {
  const decay = (MASS + GAIN * lead) / (2 * MASS * lag);
  const angular = Math.sqrt(GAIN / (MASS * lag) - decay ** 2);
  const sine = (GAIN / MASS - decay) / angular;
  const fall = (time) =>
    (LOST / GAIN) *
    (1 + Math.exp(-decay * time) * (sine * Math.sin(angular * time) - Math.cos(angular * time)));
  return { fall, peakTime: Math.atan2(angular * lag, decay * lag - 1) / angular };
}

test("a reheat turbine follows the second-order closed form, down to its lowest point", () => {
  const lags = fc.double({ min: 1, max: 10, noNaN: true });
  const shares = fc.double({ min: 0, max: 0.3, noNaN: true });
  const property = fc.property(lags, shares, (lagTime, share) => {
    const { fall, peakTime } = secondOrder(share * lagTime, lagTime);
    const response = simulate({ lagTime, leadTime: share * lagTime });
    expectTrace(response, fall);
    expect(response.lowestFrequency).toBeCloseTo(60 - fall(peakTime), 4);
    expect(Math.abs(response.lowestAt - peakTime)).toBeLessThan(response.step);
  });
  fc.assert(property, { seed: 3, numRuns: 40 });
});

test("a valve lag follows the same closed form", () => {
  expectTrace(simulate({ valveTime: 2 }), secondOrder(0, 2).fall);
});

test("once the valve is at its limit, the shortfall drains the mass at a steady rate", () => {
  const headroom = 30;
  const saturatesAt = (-MASS / GAIN) * Math.log(1 - headroom / LOST);
  const response = simulate({ mwLimits: { min: 0, max: 300 + headroom } });
  expect(response.lowestFrequency).toBeCloseTo(
    60 - headroom / GAIN - ((LOST - headroom) / MASS) * (30 - saturatesAt),
    4,
  );
});

test("a valve leaves its limit as soon as its order does", () => {
  const { trace, step } = simulate({ valveTime: 1, mwLimits: { min: 0, max: 345 } }, { step: 0.002 });
  const valve = (index) => LOST + (MASS * (trace[index + 1] - trace[index])) / step;
  const lowest = trace.indexOf(Math.min(...trace));
  const release = trace.findIndex((frequency, index) => index > lowest && GAIN * (60 - frequency) < 45);
  expect(valve(release - 10)).toBeCloseTo(45, 3);
  expect(valve(release + 50)).toBeLessThan(44.97);
});

test("a unit that starts above its limit holds its output", () => {
  expectTrace(simulate({ valveTime: 0.5, mwLimits: { min: 0, max: 250 } }), (time) => (LOST / MASS) * time);
});

test("a lag far shorter than the step stays stable", () => {
  expectTrace(simulate({ valveTime: 0.001, lagTime: 4 }), secondOrder(0, 4).fall, 2e-3);
});

test("impossible input is refused by name", () => {
  expect(() => simulate({ droop: 0 })).toThrow("units[1].governor.droop cannot be 0");
  expect(() => simulate({}, { tripped: [2] })).toThrow("no unit 2");
  expect(() => simulate({}, { tripped: [0, 1] })).toThrow("No unit with inertia");
  expect(() => simulate({ valveTime: 1e-9 })).toThrow("over the limit");
});
