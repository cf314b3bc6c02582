import type { Trajectory } from "../trajectory.ts";
import { Bench } from "./bench.ts";
import type { Part } from "./part.ts";

/** The frequency of the bus at `position`, and the filter through which it is read. */
export function frequencyPart(trajectory: Trajectory, position: number): Part {
  const { started, frameVariable } = trajectory;
  const { buses, nominalSpeed } = started.system;
  const original = buses[position];
  const bus = new Bench(started).bus(original.number);
  const { filteredReal, filteredImaginary } = bus;
  const [real, imaginary, frequency] = trajectory.busVariables(original);
  const own = [original.filteredReal, original.filteredImaginary].map((state) =>
    trajectory.stateVariable(state),
  );
  let jumps = false;

  function measure(values: Float64Array, heldReading: number): void {
    filteredReal.value = values[0];
    filteredImaginary.value = values[1];
    bus.frequency = heldReading;
    bus.voltageReal = values[3];
    bus.voltageImaginary = values[4];
    if (jumps) bus.ignoreJump(nominalSpeed);
    else bus.measure(nominalSpeed, nominalSpeed * values[5]);
  }

  return {
    columns: [...own, frequency, real, imaginary, frameVariable],
    rows: [...own, frequency],
    twins: [],
    enter: ({ dark }) => !dark.has(original),
    // Across a switching the reading is kept and the filter follows from it. A low voltage keeps the reading too.
    settle(values, masses, isSwitching) {
      jumps = isSwitching;
      measure(values, Number.NaN);
      for (const variable of own) masses[variable] = jumps ? 0 : 1;
      masses[frequency] = Number.isNaN(bus.frequency) ? 1 : 0;
    },
    evaluate(values, residuals) {
      measure(values, values[2]);
      residuals[0] = jumps ? filteredReal.value - values[0] : filteredReal.rate;
      residuals[1] = jumps ? filteredImaginary.value - values[1] : filteredImaginary.rate;
      residuals[2] = bus.frequency - values[2];
    },
  };
}
