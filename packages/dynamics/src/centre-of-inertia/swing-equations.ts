import type { Governor, Unit } from "./frequency-system.ts";

/** One governor, with powers in MW above the unit's starting output. */
interface Responder extends Pick<Governor, "valveTime" | "leadTime" | "lagTime"> {
  /** MW per Hz. */
  readonly gain: number;
  readonly lowest: number;
  readonly highest: number;
}

/**
 * mass·dΔf/dt = Σ turbine power − lost power − damping·Δf.
 * The state is Δf in Hz, then each governor's valve position and turbine lag.
 */
export class SwingEquations {
  readonly size: number;
  /** 2·Σ H·S / f₀, in MW·s per Hz. */
  readonly mass: number;
  readonly #responders: Responder[];
  readonly #lostMw: number;
  readonly #damping: number;

  constructor(units: readonly Unit[], nominalFrequency: number, lostMw: number, damping: number) {
    this.mass =
      units.reduce((sum, unit) => sum + 2 * unit.inertia * unit.machineBaseMva, 0) / nominalFrequency;
    this.#responders = units.flatMap(({ governor, mw, machineBaseMva }) => {
      if (!governor) return [];
      const { droop, valveTime, leadTime, lagTime, mwLimits } = governor;
      const gain = machineBaseMva / (droop * nominalFrequency);
      const lowest = Math.min(0, mwLimits.min - mw);
      const highest = Math.max(0, mwLimits.max - mw);
      return { gain, valveTime, leadTime, lagTime, lowest, highest };
    });
    this.size = 1 + 2 * this.#responders.length;
    this.#lostMw = lostMw;
    this.#damping = damping;
  }

  /** The shortest time scale, of a lag or of the loop through the mass. A step no longer than this is stable. */
  get shortestTime(): number {
    let stiffness = this.#damping;
    let shortest = Number.POSITIVE_INFINITY;
    for (const { gain, valveTime, leadTime, lagTime } of this.#responders) {
      stiffness += gain * (lagTime > 0 ? Math.max(1, leadTime / lagTime) : 1);
      if (valveTime > 0) shortest = Math.min(shortest, valveTime);
      if (lagTime > 0) shortest = Math.min(shortest, lagTime);
    }
    return Math.min(shortest, this.mass / stiffness);
  }

  rates(state: Float64Array, rates: Float64Array): void {
    const deviation = state[0];
    let surplus = -this.#lostMw - this.#damping * deviation;
    let at = 1;
    for (const responder of this.#responders) {
      const { gain, valveTime, leadTime, lagTime } = responder;
      const order = -gain * deviation;
      const valve = withinLimits(responder, valveTime > 0 ? state[at] : order);
      const lagRate = lagTime > 0 ? (valve - state[at + 1]) / lagTime : 0;
      rates[at] = valveTime > 0 ? (order - valve) / valveTime : 0;
      rates[at + 1] = lagRate;
      surplus += lagTime > 0 ? state[at + 1] + leadTime * lagRate : valve;
      at += 2;
    }
    rates[0] = surplus / this.mass;
  }

  /** Run after each step, so that a valve never winds up behind its limit. */
  limitValves(state: Float64Array): void {
    let at = 1;
    for (const responder of this.#responders) {
      state[at] = withinLimits(responder, state[at]);
      at += 2;
    }
  }
}

function withinLimits({ lowest, highest }: Responder, valve: number): number {
  return valve < lowest ? lowest : valve > highest ? highest : valve;
}
