import { describe, expect, it } from "vitest";
import { bench } from "../testing/control-bench.ts";
import { clamp } from "./clamp.ts";
import { Lag } from "./lag.ts";
import { LeadLag } from "./lead-lag.ts";
import { RationalFilter } from "./rational-filter.ts";
import { Saturation } from "./saturation.ts";
import { Servo } from "./servo.ts";
import { TrackingPi } from "./tracking-pi.ts";
import { transportDelay } from "./transport-delay.ts";
import { Washout } from "./washout.ts";

const { exp, cos, sin } = Math;
const UNIT = { min: -1, max: 1 };

it.each([
  ["a lag", (setup) => new Lag(setup, 0.5, 2), (time) => 3 - exp(-2 * time)],
  ["a lag of no time", (setup) => new Lag(setup, 0, 2, { min: 0, max: 2.5 }), () => 2.5],
  ["a lead-lag", (setup) => new LeadLag(setup, 2, 0.5, 2), (time) => 3 + 3 * exp(-2 * time)],
  ["a lead with no lag", (setup) => new LeadLag(setup, 2, 0, 2), () => 3],
  ["a washout", (setup) => new Washout(setup, 3, 0.5, 2), (time) => 6 * exp(-2 * time)],
  [
    "a free servo",
    (setup) => new Servo(setup, { time: 2, start: 2, rates: UNIT }),
    (time) => 3 - exp(-time / 2),
  ],
  [
    "a servo at its top speed",
    (setup) => new Servo(setup, { time: 0.1, start: 1, rates: UNIT }),
    (time) => 1 + time,
  ],
  [
    "an undamped filter",
    (setup) => new RationalFilter(setup, [1], [1, 0, 0.04, 0], 2),
    (time) => 3 - cos(5 * time),
  ],
  [
    "a notch",
    (setup) => new RationalFilter(setup, [1, 0, 0.25], [1, 1, 0.25], 2),
    (time) => 3 - 4 * time * exp(-2 * time),
  ],
  [
    "a triple pole",
    (setup) => new RationalFilter(setup, [1], [1, 1.5, 0.75, 0.125], 2),
    (time) => 3 - (1 + 2 * time + 2 * time ** 2) * exp(-2 * time),
  ],
  ["a delay of no time", (setup) => transportDelay(setup, 0, 2), () => 3],
])("%s answers a step to 3 as its closed form does", (_, make, expected) => {
  const { setup, run } = bench();
  const block = make(setup);
  for (const time of [0.3, 0.6, 0.9, 1.2])
    expect(run(0.3, () => block.run(3))).toBeCloseTo(expected(time), 4);
});

it("a delay shifts a slow wave by its time", () => {
  const { setup, run } = bench();
  const delay = transportDelay(setup, 0.2, 0);
  expect(run(3, (time) => delay.run(sin(2 * time)))).toBeCloseTo(sin(2 * 2.8), 4);
});

describe("anti-windup", () => {
  it.each([
    ["a lag", (setup) => new Lag(setup, 1, 0, UNIT)],
    ["a servo", (setup) => new Servo(setup, { time: 1, start: 0, rates: { min: -9, max: 9 }, limits: UNIT })],
  ])("%s leaves either limit as soon as its input does", (_, make) => {
    const { setup, run } = bench();
    const block = make(setup);
    for (const side of [1, -1]) {
      expect(run(3, () => block.run(50 * side))).toBe(side);
      expect(run(0.5, () => block.run(0))).toBeCloseTo(side * exp(-0.5), 5);
    }
  });

  it("a PI controller integrates freely, settles on a limit, and leaves it as the error turns", () => {
    const { setup, run } = bench();
    const controller = new TrackingPi(setup, { proportional: 2, integral: 4, start: 0 });
    const limited = (error) => () => {
      const output = clamp(controller.demand(error), -1, 1);
      controller.track(error, output);
      return output;
    };
    expect(run(1, limited(0.1))).toBeCloseTo(0.6, 9);
    expect(run(10, limited(5))).toBe(1);
    expect(run(0, limited(-0.1))).toBeCloseTo(0.8, 6);
  });
});

it("saturation passes through its two points, in either order, and is off if a value is zero", () => {
  const { setup } = bench();
  for (const curve of [new Saturation(setup, 3, 0.1, 4, 0.4), new Saturation(setup, 4, 0.4, 3, 0.1)]) {
    expect([1, 3, 4].map((level) => curve.at(level))).toEqual([
      0,
      expect.closeTo(0.1, 12),
      expect.closeTo(0.4, 12),
    ]);
  }
  expect(new Saturation(setup, 1, 0, 1.2, 1).at(1.2)).toBe(0);
});

it("a saturation curve that is nearly straight still passes through both points", () => {
  const curve = new Saturation(bench().setup, 3, 0.1, 4, 0.11);
  expect([curve.at(3), curve.at(4)]).toEqual([expect.closeTo(0.1, 12), expect.closeTo(0.11, 12)]);
});

it.each([
  [(setup) => new Lag(setup, -1, 0), "a time constant is negative"],
  [(setup) => new LeadLag(setup, 1, -1, 0), "a time constant is negative"],
  [(setup) => new Washout(setup, 1, -1, 0), "a time constant is negative"],
  [(setup) => new RationalFilter(setup, [1, 1, 1], [1, 1, 0], 0), "numerator is of higher order"],
  [(setup) => new Saturation(setup, 3, 0.4, 4, 0.1), "must rise"],
])("refuses unsound block %#", (make, message) => {
  expect(() => make(bench().setup)).toThrow(message);
});
