import type { Setup } from "./setup.ts";
import type { State } from "./state.ts";

/** A ratio of polynomials in s, each given from its constant term up, which is 1 in the denominator. */
export class RationalFilter {
  /** State k is (T·s)^k / denominator times the input, where T scales the leading coefficient to 1. */
  private readonly states: readonly State[];
  private readonly numerator: Float64Array;
  private readonly denominator: Float64Array;
  private readonly inverseTime: number;

  constructor(setup: Setup, numerator: readonly number[], denominator: readonly number[], start: number) {
    const order = degree(denominator);
    if (degree(numerator) > order)
      setup.refuse("the filter's numerator is of higher order than its denominator");
    const time = order > 0 ? denominator[order] ** (1 / order) : 1;
    const scale = (coefficients: readonly number[]) =>
      Float64Array.from({ length: order + 1 }, (_, power) => (coefficients[power] ?? 0) / time ** power);
    this.numerator = scale(numerator);
    this.denominator = scale(denominator);
    this.inverseTime = 1 / time;
    this.states = Array.from({ length: order }, (_, power) => setup.state(power === 0 ? start : 0));
  }

  run(input: number): number {
    const { states, numerator, denominator, inverseTime } = this;
    const order = states.length;
    let highest = input;
    let output = 0;
    for (let power = 0; power < order; power++) {
      const { value } = states[power];
      highest -= denominator[power] * value;
      output += numerator[power] * value;
    }
    let derivative = highest;
    for (let power = order - 1; power >= 0; power--) {
      const state = states[power];
      state.rate = derivative * inverseTime;
      derivative = state.value;
    }
    return output + numerator[order] * highest;
  }
}

function degree(coefficients: readonly number[]): number {
  return coefficients.findLastIndex((coefficient) => coefficient !== 0);
}
