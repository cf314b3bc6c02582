import { State } from "../blocks/state.ts";
import { UnitSignals } from "../models/unit-signals.ts";

const STEP = 0.001;

/** A stand-in for the simulator, which runs blocks and controls with no grid, by Heun's method. */
export function bench() {
  const states = [];
  const warnings = [];
  const meters = new Map();
  const setup = {
    generator: { machineBaseMva: 100 },
    state(start, limits) {
      states.push(Object.assign(new State(start), limits));
      return states.at(-1);
    },
    limits(name, min, max, steady) {
      if (steady < min || steady > max) warnings.push(name);
      return { min: Math.min(min, steady), max: Math.max(max, steady) };
    },
    refuse(reason) {
      throw new Error(reason);
    },
    warn: (message) => warnings.push(message),
    busMeter: (bus) => meters.get(bus) ?? meters.set(bus, { voltage: 1, frequency: 0 }).get(bus),
  };
  /** Gives what `evaluate(time)` gives at the end. */
  function run(duration, evaluate, step = STEP) {
    for (let count = 0; count < Math.round(duration / step); count++) {
      evaluate(count * step);
      const midway = states.map(({ value, rate }) => value + (step / 2) * rate);
      for (const state of states) state.moveTo(state.value + step * state.rate);
      evaluate((count + 1) * step);
      for (const [at, state] of states.entries()) state.moveTo(midway[at] + (step / 2) * state.rate);
    }
    return evaluate(duration);
  }
  return { setup, states, warnings, run };
}

/** A control on a loaded machine. Parameters that are not given are zero. */
export function controlBench(model, given, signals = {}) {
  const rig = bench();
  const loaded = {
    activePower: 0.6,
    mechanicalPower: 0.6,
    currentReal: 0.6,
    fieldVoltage: 2,
    fieldCurrent: 2,
  };
  const unit = Object.assign(new UnitSignals(), loaded, signals);
  const parameters = Object.fromEntries(model.parameters.map((name) => [name, given[name] ?? 0]));
  const control = model.start(parameters, unit, rig.setup);
  /** Holds the signals, or follows a function of time that gives them. */
  const hold = (duration, inputs = {}, step = 0.005) =>
    rig.run(
      duration,
      (time) => {
        Object.assign(unit, typeof inputs === "function" ? inputs(time) : inputs);
        control();
        return unit;
      },
      step,
    );
  return { ...rig, unit, control, hold };
}
