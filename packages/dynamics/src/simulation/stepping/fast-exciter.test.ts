import { parseMatpower } from "@nadir/power";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { simulate } from "../simulate.ts";
import { PowerSystem } from "../system/power-system.ts";
import { governor, model, round, trip } from "../testing/three-buses.ts";

const UNITS = [1, 2, 3, 4, 5];
const rows = (row) => UNITS.map(row).join(" ");
/** Five units, each on its own line to the load at bus 6. */
const STAR = parseMatpower(`mpc.version = '2'; mpc.baseMVA = 100;
  mpc.bus = [${rows((bus) => `${bus} ${bus === 1 ? 3 : 2} 0 0 0 0 1 1 0 230 1 1.1 0.9;`)} 6 1 250 50 0 0 1 1 0 230 1 1.1 0.9];
  mpc.gen = [${rows((bus) => `${bus} 50 0 90 -90 1 100 1 200 0;`)}];
  mpc.branch = [${rows((bus) => `${bus} 6 0.01 ${0.08 + 0.02 * bus} 0 0 0 0 0 0 1 -360 360;`)}];`);

const sexs = (bus, fieldTime) => model(bus, "SEXS", 0.1, 10, 100, fieldTime, -4, 5);
const STIFF = {
  "a short lag": sexs(2, 0.001),
  "a loop that rings": model(
    2,
    "EXAC2",
    ...[0, 1, 1, 1000, 0.05, 100, -100, 1, 25, -25, 0.4, 4, 0, 0.5, 1, 0.1, 1, 1, 14, 3.5, 0.1, 4.5, 0.3],
  ),
};
const EVENTS = {
  "another unit's loss": [trip(3)],
  "its own unit's loss": [trip(4), trip(2, 0.5)],
  "a fault that drives it to its limit": [
    { kind: "bus-fault", bus: 6, time: 0.1, until: 0.17 },
    trip(3, 0.17),
  ],
};

function run(exciter, options) {
  const records = UNITS.flatMap((bus) => [round(bus), governor(bus), bus === 2 ? exciter : sexs(bus, 0.1)]);
  return simulate(STAR, records, { duration: 4, ...options });
}

describe.each(Object.entries(STIFF))("one exciter with %s", (_, exciter) => {
  test("stays at rest, and leaves the grid its whole step", () => {
    const evaluate = vi.spyOn(PowerSystem.prototype, "evaluate");
    onTestFinished(() => evaluate.mockRestore());
    expect(run(exciter).drift).toBeLessThan(1e-9);
    // 100 steps of five stages, and the search for the fastest eigenvalue.
    expect(evaluate.mock.calls.length).toBeLessThan(600);
  });

  test.each(Object.entries(EVENTS))("follows %s as it does when all share a short step", (_, events) => {
    const [apart, shared] = [0.04, 0.002].map((step) => run(exciter, { events, step, traces: true }).traces);
    const gap = (read) =>
      Math.max(
        ...apart.time.map((time, at) => {
          const isSame = (other) => Math.abs(other - time) < 1e-9;
          const offset = at - apart.time.findIndex(isSame);
          return Math.abs(read(apart)[at] - read(shared)[shared.time.findIndex(isSame) + offset]);
        }),
      );
    expect(60 * gap(({ units }) => units[0].speed)).toBeLessThan(2e-4);
    expect(gap(({ buses }) => buses[1].voltage)).toBeLessThan(2e-4);
  });
});

test("an exciter too stiff for any run is refused", () => {
  expect(() => run(sexs(2, 1e-9))).toThrow("a time constant is so short");
});
