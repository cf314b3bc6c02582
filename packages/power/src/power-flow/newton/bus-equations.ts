import { analyzeLu, SingularMatrixError, type SparseLu } from "@sparse/ldl/lu";
import { type Demand, type Network, type PowerArrays, powerArrays } from "../network.ts";
import { toRectangular } from "./to-rectangular.ts";

/** By position in the topology's buses, in per unit and radians. */
export interface VoltageState {
  readonly magnitudes: Float64Array;
  readonly angles: Float64Array;
}

/** A state, with what is in service and what is drawn. */
export interface LoadedState extends VoltageState {
  readonly isBranchOut: Uint8Array;
  readonly busesOut: readonly number[];
  readonly demand: Demand;
}

/** A Newton step corrects its own errors, so sparsity is worth more than the last digits. */
const PIVOT_THRESHOLD = 1e-3;

/**
 * The power that each bus draws, and its Jacobian. Bus i has rows 2i (P) and 2i + 1 (Q), and columns 2i (angle)
 * and 2i + 1 (relative change of voltage). At a reference bus, column 2i is the island's slack power instead.
 * Likewise, where a voltage is held, column 2i + 1 is the reactive power that holds it. A lost branch keeps
 * its entries as zeros, and a lost bus has those of the identity, so one pattern serves every run.
 * The values are 2×2 blocks by rows, one for each bus and then for each branch end; then one for each unit, and
 * one for each bus whose units hold another's voltage.
 */
export class BusEquations {
  readonly drawn: PowerArrays;
  /** Into each branch end. */
  readonly flows: PowerArrays;
  readonly #network: Network;
  /** The voltages in rectangular form, which spares each branch its sine and cosine. */
  readonly #real: Float64Array;
  readonly #imaginary: Float64Array;
  readonly #isReference: Uint8Array;
  readonly #values: Float64Array;
  readonly #blockEntries: number;
  readonly #remotePlants: readonly number[];
  readonly #lu: SparseLu;

  constructor(network: Network) {
    const { endBus, unitBus, heldBus, islandOf, references } = network;
    const remotePlants = [...heldBus.keys()].filter((bus) => heldBus[bus] !== bus);
    const busCount = islandOf.length;
    const blockEntries = 4 * (busCount + endBus.length);
    const rows = new Int32Array(blockEntries + unitBus.length + remotePlants.length);
    const columns = new Int32Array(rows.length);
    const placeBlock = (at: number, row: number, column: number): void => {
      rows[at] = rows[at + 1] = 2 * row;
      rows[at + 2] = rows[at + 3] = 2 * row + 1;
      columns[at] = columns[at + 2] = 2 * column;
      columns[at + 1] = columns[at + 3] = 2 * column + 1;
    };
    for (let bus = 0; bus < busCount; bus++) placeBlock(4 * bus, bus, bus);
    for (let end = 0; end < endBus.length; end++)
      placeBlock(4 * (busCount + end), endBus[end], endBus[end ^ 1]);
    unitBus.forEach((bus, unit) => {
      rows[blockEntries + unit] = 2 * bus;
      columns[blockEntries + unit] = 2 * references[islandOf[bus]];
    });
    remotePlants.forEach((bus, plant) => {
      rows[blockEntries + unitBus.length + plant] = 2 * bus + 1;
      columns[blockEntries + unitBus.length + plant] = 2 * heldBus[bus] + 1;
    });
    this.#remotePlants = remotePlants;
    this.drawn = powerArrays(busCount);
    this.flows = powerArrays(endBus.length);
    this.#network = network;
    this.#real = new Float64Array(busCount);
    this.#imaginary = new Float64Array(busCount);
    this.#isReference = new Uint8Array(busCount);
    for (const bus of references) this.#isReference[bus] = 1;
    this.#values = new Float64Array(rows.length);
    this.#blockEntries = blockEntries;
    this.#lu = analyzeLu({ size: 2 * busCount, rows, columns }, { pivotThreshold: PIVOT_THRESHOLD });
  }

  /** The entries of the factors, which is about the cost of a step in multiply-adds. */
  get factorSize(): number {
    return this.#lu.statistics.entries;
  }

  /** S = v²·conj(self) + v·w·exp(j·angle)·conj(mutual), for an end's voltage v and the far end's w. */
  evaluate({ magnitudes, angles, isBranchOut, busesOut, demand }: LoadedState): void {
    const { endBus, endAdmittances } = this.#network;
    const real = this.#real;
    const imaginary = this.#imaginary;
    const { active, reactive } = this.drawn;
    const { active: endActive, reactive: endReactive } = this.flows;
    const [constant, linear, square] = demand;
    toRectangular(magnitudes, angles, real, imaginary);
    for (let bus = 0; bus < magnitudes.length; bus++) {
      const voltage = magnitudes[bus];
      active[bus] = constant.active[bus] + voltage * (linear.active[bus] + voltage * square.active[bus]);
      reactive[bus] =
        constant.reactive[bus] + voltage * (linear.reactive[bus] + voltage * square.reactive[bus]);
    }
    for (const bus of busesOut) active[bus] = reactive[bus] = 0;
    for (let end = 0; end < endBus.length; end += 2) {
      if (isBranchOut[end >> 1]) {
        endActive[end] = endActive[end + 1] = endReactive[end] = endReactive[end + 1] = 0;
        continue;
      }
      const from = endBus[end];
      const to = endBus[end + 1];
      const at = 4 * end;
      const cosine = real[from] * real[to] + imaginary[from] * imaginary[to];
      const sine = imaginary[from] * real[to] - real[from] * imaginary[to];
      const fromSquare = magnitudes[from] * magnitudes[from];
      const toSquare = magnitudes[to] * magnitudes[to];
      const fromActive =
        fromSquare * endAdmittances[at] + endAdmittances[at + 2] * cosine + endAdmittances[at + 3] * sine;
      const fromReactive =
        endAdmittances[at + 2] * sine - endAdmittances[at + 3] * cosine - fromSquare * endAdmittances[at + 1];
      const toActive =
        toSquare * endAdmittances[at + 4] + endAdmittances[at + 6] * cosine - endAdmittances[at + 7] * sine;
      const toReactive =
        -endAdmittances[at + 6] * sine - endAdmittances[at + 7] * cosine - toSquare * endAdmittances[at + 5];
      endActive[end] = fromActive;
      endReactive[end] = fromReactive;
      endActive[end + 1] = toActive;
      endReactive[end + 1] = toReactive;
      active[from] += fromActive;
      reactive[from] += fromReactive;
      active[to] += toActive;
      reactive[to] += toReactive;
    }
  }

  /** The blocks at the state last evaluated, with every angle and voltage free. They last until the next call or factorization. */
  differentiate({
    magnitudes,
    isBranchOut,
    busesOut,
    demand: [, linear, square],
  }: LoadedState): Float64Array {
    const { endBus, endAdmittances } = this.#network;
    const values = this.#values.fill(0);
    for (let bus = 0; bus < magnitudes.length; bus++) {
      const voltage = magnitudes[bus];
      values[4 * bus + 1] = voltage * (linear.active[bus] + 2 * voltage * square.active[bus]);
      values[4 * bus + 3] = voltage * (linear.reactive[bus] + 2 * voltage * square.reactive[bus]);
    }
    for (const bus of busesOut) values.set([1, 0, 0, 1], 4 * bus);
    for (let end = 0; end < endBus.length; end++) {
      if (isBranchOut[end >> 1]) continue;
      const own = 4 * endBus[end];
      const far = 4 * (magnitudes.length + end);
      const squared = magnitudes[endBus[end]] * magnitudes[endBus[end]];
      const selfActive = squared * endAdmittances[4 * end];
      const selfReactive = -squared * endAdmittances[4 * end + 1];
      const active = this.flows.active[end] - selfActive;
      const reactive = this.flows.reactive[end] - selfReactive;
      values[own] -= reactive;
      values[own + 1] += 2 * selfActive + active;
      values[own + 2] += active;
      values[own + 3] += 2 * selfReactive + reactive;
      values[far] = reactive;
      values[far + 1] = active;
      values[far + 2] = -active;
      values[far + 3] = reactive;
    }
    return values;
  }

  /** Makes the next factorization choose its pivots anew, as it does after a singular matrix. */
  forgetPivots(): void {
    this.#lu.factor(this.#values.fill(0));
  }

  /** Factors the Jacobian at the state last evaluated. The shares are by unit and by bus. */
  factor(
    state: LoadedState,
    holdsVoltage: Uint8Array,
    slackShares: Float64Array,
    reactiveShares: Float64Array,
  ): void {
    const values = this.differentiate(state);
    const { endBus, heldBus } = this.#network;
    const busCount = holdsVoltage.length;
    for (let bus = 0; bus < busCount; bus++) {
      this.#dropFixed(4 * bus, bus, holdsVoltage);
      if (heldBus[bus] === bus) values[4 * bus + 3] -= reactiveShares[bus];
    }
    for (let end = 0; end < endBus.length; end++)
      this.#dropFixed(4 * (busCount + end), endBus[end ^ 1], holdsVoltage);
    let at = this.#blockEntries;
    for (let unit = 0; unit < slackShares.length; unit++) values[at++] = -slackShares[unit];
    for (const bus of this.#remotePlants) values[at++] = -reactiveShares[bus];
    this.#lu.factor(values);
  }

  /** The step that absorbs `surplus`, or nothing where the Jacobian last factored is singular. */
  findStep(surplus: Float64Array, step?: Float64Array): Float64Array | undefined {
    try {
      return this.#lu.solve(surplus, step);
    } catch (error) {
      if (error instanceof SingularMatrixError) return undefined;
      throw error;
    }
  }

  #dropFixed(block: number, columnBus: number, holdsVoltage: Uint8Array): void {
    const values = this.#values;
    if (holdsVoltage[columnBus]) values[block + 1] = values[block + 3] = 0;
    if (this.#isReference[columnBus]) values[block] = values[block + 2] = 0;
  }
}
