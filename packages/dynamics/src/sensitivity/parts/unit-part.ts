import { startUnit, type UnitSetting } from "../../simulation/start/start-unit.ts";
import type { Unit } from "../../simulation/system/unit.ts";
import type { StartSlopes, Sum } from "../start-slopes.ts";
import type { Trajectory } from "../trajectory.ts";
import { Bench, type VoltageShift } from "./bench.ts";
import { type Part, SHIFT, type Twin } from "./part.ts";

/** A unit on a bench. Its rows are its states, the current into its bus, and its pull on the frame's speed. */
class UnitCopy {
  readonly bench: Bench;
  private readonly unit: Unit;
  /** By state: 1 if it rests on its upper limit, −1 on its lower, else 0. */
  private readonly sides: Int8Array;

  constructor(bench: Bench, setting: UnitSetting, sides: Int8Array) {
    this.bench = bench;
    this.unit = startUnit(bench, setting);
    this.sides = sides;
  }

  findSides(values: Float64Array): void {
    this.set(values);
    this.run();
    for (const [at, { value, rate, min, max }] of this.bench.states.entries())
      this.sides[at] = rate !== 0 ? 0 : value >= max ? 1 : value <= min ? -1 : 0;
  }

  /** A state that rests on a limit obeys 0 = limit − state, so it keeps no memory of how it got there. */
  readonly evaluate = (values: Float64Array, residuals: Float64Array): void => {
    const { sides, unit } = this;
    const { states } = this.bench;
    this.set(values);
    this.pin();
    this.run();
    // Some limits move with the signals.
    if (this.pin()) this.run();
    const count = states.length;
    for (let at = 0; at < count; at++)
      residuals[at] = sides[at] === 0 ? states[at].rate : states[at].value - values[at];
    residuals[count] = unit.scale * unit.signals.currentReal;
    residuals[count + 1] = unit.scale * unit.signals.currentImaginary;
    residuals[count + 2] = unit.energy < Infinity ? unit.energy * unit.signals.speed : 0;
  };

  private set(values: Float64Array): void {
    this.bench.set(values);
    this.bench.frame.speed = values[values.length - 1];
  }

  private run(): void {
    this.unit.inject();
    this.unit.update();
  }

  /** Whether any state had to move. */
  private pin(): boolean {
    const { sides } = this;
    let hasMoved = false;
    for (let at = 0; at < sides.length; at++) {
      if (sides[at] === 0) continue;
      const state = this.bench.states[at];
      const limit = sides[at] > 0 ? state.max : state.min;
      if (state.value === limit || !Number.isFinite(limit)) continue;
      state.value = limit;
      hasMoved = true;
    }
    return hasMoved;
  }
}

/** The system's unit at `index`, with the positions of the buses that it reads. */
export function unitPart(
  trajectory: Trajectory,
  index: number,
  slopes: StartSlopes,
): Part & { positions: number[] } {
  const { started, frameVariable } = trajectory;
  const unit = started.system.units[index];
  const { setting, states } = started.unitOrigins[index];
  const sides = new Int8Array(states.length);
  const benches = [new Bench(started)];
  const copy = new UnitCopy(benches[0], setting, sides);

  function twin(slope: Sum, shift: number, voltage?: VoltageShift, output = setting.output): Twin {
    const { bench, evaluate } = new UnitCopy(new Bench(started, voltage), { ...setting, output }, sides);
    benches.push(bench);
    const moves = bench.states.map(({ value }, at) => value - copy.bench.states[at].value);
    return { slope, shift, moves, evaluate };
  }
  // Downward, as a unit that starts on its upper limit would take the limit up with it.
  const powerTwins = (["mw", "mvar"] as const).map((side) =>
    twin(slopes.units[index][side], -SHIFT * unit.scale, undefined, {
      ...setting.output,
      [side]: setting.output[side] - SHIFT * setting.generator.machineBaseMva,
    }),
  );
  const positions = copy.bench.buses.map(({ position }) => position);
  const voltageTwins = positions.flatMap((position) =>
    (["magnitude", "angle"] as const).map((name) =>
      twin(slopes.buses[position][name], SHIFT, { position, [name]: SHIFT }),
    ),
  );
  const own = states.map((state) => trajectory.stateVariable(state));
  const [real, imaginary] = trajectory.busVariables(unit.bus);
  return {
    positions,
    columns: [...own, ...copy.bench.buses.flatMap((bus) => trajectory.busVariables(bus)), frameVariable],
    rows: [...own, imaginary, real, frameVariable],
    twins: [...powerTwins, ...voltageTwins],
    enter({ running, opened }) {
      for (const { meters } of benches)
        for (const each of meters) each.copy.inService = !opened.has(each.branch);
      return running.has(unit);
    },
    settle(values, masses) {
      copy.findSides(values);
      for (let at = 0; at < sides.length; at++) masses[own[at]] = sides[at] === 0 ? 1 : 0;
    },
    evaluate: copy.evaluate,
  };
}
