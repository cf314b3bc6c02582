import type { Admittance } from "@nadir/power";
import type { SparseLu } from "@sparse/ldl/lu";
import type { Bus } from "../network/bus.ts";
import { GrowingMatrix } from "./growing-matrix.ts";
import type { Moment } from "./moments.ts";
import type { Part } from "./parts/part.ts";
import type { Period, Trajectory } from "./trajectory.ts";

/** Short, as probes that cross a limit behind a high gain would mix the equations of its two sides. */
const PROBE = 2 ** -32;

/** A part, with its values and residuals at the latest moment and the matrix's places for its derivatives. */
interface Block {
  readonly part: Part;
  readonly values: Float64Array;
  readonly residuals: Float64Array;
  readonly probed: Float64Array;
  readonly places: Int32Array;
}

/**
 * One period's equations M·dz/dt = F(z), linearized as M − D·∂F/∂z for an implicit step. D holds the step's length for a
 * differential equation, and 1 for an algebraic one. A bus's real current has the row of its imaginary voltage and
 * vice versa, which puts the susceptances on the diagonal.
 */
export class Linearization {
  readonly masses: Float64Array;
  private readonly scales: Float64Array;
  private readonly matrix: GrowingMatrix;
  private readonly blocks: readonly Block[];
  private readonly trajectory: Trajectory;

  constructor(trajectory: Trajectory, parts: readonly Part[], period: Period) {
    const size = trajectory.frameVariable + 1;
    this.trajectory = trajectory;
    // A variable that no part drives stands still.
    this.masses = new Float64Array(size).fill(1);
    this.scales = new Float64Array(size);
    this.matrix = new GrowingMatrix(size);
    for (let at = 0; at < size; at++) this.matrix.add(at, at, 1);
    this.blocks = parts
      .filter((part) => part.enter(period))
      .map((part) => ({
        part,
        values: new Float64Array(part.columns.length),
        residuals: new Float64Array(part.rows.length),
        probed: new Float64Array(part.rows.length),
        places: new Int32Array(part.rows.length * part.columns.length),
      }));
    this.addNetwork(period);
    this.addFrame(period);
  }

  /** Factors the matrix at a moment. A switching is a step of no length. */
  factor(moment: Moment, length: number, isSwitching: boolean): SparseLu | undefined {
    const { masses, scales, matrix } = this;
    for (const { part, values } of this.blocks) {
      for (let at = 0; at < values.length; at++) values[at] = moment.values[part.columns[at]];
      part.settle(values, masses, isSwitching);
    }
    for (let at = 0; at < masses.length; at++) {
      matrix.values[at] = masses[at];
      scales[at] = masses[at] === 0 ? 1 : length;
    }
    for (const block of this.blocks) this.differentiate(block);
    return matrix.factor();
  }

  /** Adds weightsᵀ·D·∂F/∂p to the slope in each starting quantity p, at the moment last factored. */
  addSlopes(weights: Float64Array): void {
    const { scales } = this;
    for (const { part, values, residuals, probed } of this.blocks) {
      const { rows } = part;
      for (const { evaluate, slope, shift } of part.twins) {
        evaluate(values, probed);
        let change = 0;
        for (let at = 0; at < rows.length; at++)
          change += weights[rows[at]] * scales[rows[at]] * (probed[at] - residuals[at]);
        slope.value += change / shift;
      }
    }
  }

  private differentiate({ part, values, residuals, probed, places }: Block): void {
    const { matrix, scales } = this;
    const { rows, columns, evaluate } = part;
    evaluate(values, residuals);
    for (let column = 0, at = 0; column < columns.length; column++) {
      const value = values[column];
      values[column] += PROBE;
      evaluate(values, probed);
      values[column] = value;
      for (let row = 0; row < rows.length; row++, at++) {
        const slope = (probed[row] - residuals[row]) / PROBE;
        if (places[at] === 0 && slope === 0) continue;
        places[at] ||= matrix.add(rows[row], columns[column], 0);
        matrix.values[places[at]] = -scales[rows[row]] * slope;
      }
    }
  }

  /** 0 = the parts' currents − Y·V. */
  private addNetwork({ opened, dark, faults }: Period): void {
    const { trajectory, matrix } = this;
    const { system, admittances } = trajectory.started;
    const { buses } = system;
    const add = (near: Bus, far: Bus, { conductance, susceptance }: Admittance, sign = 1): void => {
      const [imaginaryRow, realRow] = trajectory.busVariables(near);
      const [real, imaginary] = trajectory.busVariables(far);
      matrix.add(realRow, real, sign * conductance);
      matrix.add(realRow, imaginary, -sign * susceptance);
      matrix.add(imaginaryRow, real, sign * susceptance);
      matrix.add(imaginaryRow, imaginary, sign * conductance);
    };
    for (const entry of admittances.entries) add(buses[entry.row], buses[entry.column], entry);
    for (const { fromBus, toBus, fromEnd, toEnd } of opened) {
      add(fromBus, fromBus, fromEnd.self, -1);
      add(fromBus, toBus, fromEnd.mutual, -1);
      add(toBus, toBus, toEnd.self, -1);
      add(toBus, fromBus, toEnd.mutual, -1);
    }
    for (const { bus, admittance } of faults) add(bus, bus, admittance);
    for (const bus of dark) add(bus, bus, { conductance: 1, susceptance: 0 });
    for (const bus of buses) {
      const [real, imaginary] = trajectory.busVariables(bus);
      this.masses[real] = 0;
      this.masses[imaginary] = 0;
    }
  }

  /** 0 = Σ energy·(speed − the frame's speed). An infinite bus holds the frame still. */
  private addFrame({ running }: Period): void {
    const { frameVariable } = this.trajectory;
    const energy = [...running].reduce((total, unit) => total + unit.energy, 0);
    this.masses[frameVariable] = 0;
    this.matrix.add(frameVariable, frameVariable, Math.min(energy, 1 / Number.EPSILON));
  }
}
