import { State } from "../../blocks/state.ts";
import { type LoadSetting, startLoad } from "../../simulation/start/start-loads.ts";
import { PowerSums, type StartSlopes, type Sum } from "../start-slopes.ts";
import type { Trajectory } from "../trajectory.ts";
import { Bench, type VoltageShift } from "./bench.ts";
import { type Evaluate, type Part, SHIFT, type Twin } from "./part.ts";

const SIDES = ["mw", "mvar"] as const;

/** All that the bus at `position` draws. Its rows are its state, if it has one, and the current into the bus. */
export function loadPart(trajectory: Trajectory, position: number, slopes: StartSlopes): Part {
  const { started } = trajectory;
  const bus = started.system.buses[position];
  const { setting, states } = started.loadOrigins[position];

  function copy(changes: Partial<LoadSetting>, voltage?: VoltageShift): Evaluate {
    const bench = new Bench(started, voltage);
    // A load of nothing has no state, though its twin may ask for one.
    const filter = states.length > 0 ? bench.addState(0) : new State(0);
    const load = startLoad(bench.bus(bus.number), { ...setting, ...changes }, () => filter);
    const { conductance, susceptance } = load.admittance;
    const count = states.length;
    return (values, residuals) => {
      bench.set(values);
      load.inject();
      load.update();
      const { voltageReal, voltageImaginary } = load.bus;
      if (count > 0) residuals[0] = filter.rate;
      residuals[count] = load.injectedReal - conductance * voltageReal + susceptance * voltageImaginary;
      residuals[count + 1] =
        load.injectedImaginary - conductance * voltageImaginary - susceptance * voltageReal;
    };
  }
  const twin = (slope: Sum, evaluate: Evaluate): Twin => ({ slope, shift: SHIFT, moves: [], evaluate });

  const { drawn, members, baseMva } = setting;
  const { magnitude, drawn: drawnSlopes } = slopes.buses[position];
  const twins = [
    twin(magnitude, copy({}, { position, magnitude: SHIFT })),
    ...SIDES.map((side) =>
      twin(drawnSlopes[side], copy({ drawn: { ...drawn, [side]: drawn[side] + SHIFT } })),
    ),
  ];
  for (const [at, { load, record }] of members.entries()) {
    if (!record) continue;
    const sums = new PowerSums();
    slopes.loads.set(load, sums);
    for (const side of SIDES) {
      const moved = { record, load: { ...load, [side]: load[side] + SHIFT * baseMva } };
      twins.push(twin(sums[side], copy({ members: members.with(at, moved) })));
    }
  }
  const own = states.map((state) => trajectory.stateVariable(state));
  const [real, imaginary, frequency] = trajectory.busVariables(bus);
  return {
    columns: [...own, real, imaginary, frequency],
    rows: [...own, imaginary, real],
    twins,
    enter: ({ dark }) => !dark.has(bus),
    settle(_, masses) {
      for (const variable of own) masses[variable] = 1;
    },
    evaluate: copy({}),
  };
}
