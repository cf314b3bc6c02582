import type { Range } from "@nadir/power";
import { clamp } from "../../blocks/clamp.ts";
import { Lag } from "../../blocks/lag.ts";
import { LeadLag } from "../../blocks/lead-lag.ts";
import { requireNotNegative, requirePositive } from "../../blocks/require-positive.ts";
import type { Setup } from "../../blocks/setup.ts";
import { Washout } from "../../blocks/washout.ts";

interface RegulatorParameters {
  readonly errorMin: number;
  readonly errorMax: number;
  readonly leadTime: number;
  readonly lagTime: number;
  readonly secondLeadTime?: number;
  readonly secondLagTime?: number;
  readonly gain: number;
  readonly amplifierTime: number;
  readonly amplifierMin?: number;
  readonly amplifierMax?: number;
  readonly feedbackGain: number;
  readonly feedbackTime: number;
}

/** The regulator of the ST1 exciters: a limited error, two lead-lags and an amplifier, inside a rate feedback. */
export class StaticRegulator {
  readonly steadyError: number;
  private readonly gain: number;
  private readonly errors: Range;
  private readonly first: LeadLag;
  private readonly second: LeadLag;
  private readonly amplifier: Lag;
  private readonly feedback: Washout;
  private readonly hasAlgebraicLoop: boolean;

  constructor(setup: Setup, parameters: RegulatorParameters, output: number, offset: number) {
    const {
      gain,
      amplifierTime,
      amplifierMin = -Infinity,
      amplifierMax = Infinity,
      feedbackGain,
    } = parameters;
    requirePositive(setup, { KA: gain });
    requireNotNegative(setup, { KF: feedbackGain });
    const amplified = output - offset;
    const error = amplified / gain;
    this.steadyError = error;
    this.gain = gain;
    this.errors = setup.limits("VIMIN, VIMAX", parameters.errorMin, parameters.errorMax, error);
    this.first = new LeadLag(setup, parameters.leadTime, parameters.lagTime, error);
    this.second = new LeadLag(setup, parameters.secondLeadTime ?? 0, parameters.secondLagTime ?? 0, error);
    this.amplifier = new Lag(
      setup,
      amplifierTime,
      amplified,
      setup.limits("VAMIN, VAMAX", amplifierMin, amplifierMax, amplified),
    );
    this.feedback = new Washout(setup, feedbackGain, parameters.feedbackTime, output);
    this.hasAlgebraicLoop = amplifierTime === 0 && feedbackGain > 0;
  }

  /** `offset` is added after the amplifier, inside the feedback. */
  run(error: number, offset: number): number {
    const amplified = this.hasAlgebraicLoop ? this.solveLoop(error, offset) : this.amplifier.state.value;
    return this.amplify(error - this.feedback.run(amplified + offset)) + offset;
  }

  private amplify(input: number): number {
    const limited = clamp(input, this.errors.min, this.errors.max);
    return this.amplifier.run(this.gain * this.second.run(this.first.run(limited)));
  }

  /** The loop is linear but for its limits, and monotone, so its solution is the linear one, limited. */
  private solveLoop(error: number, offset: number): number {
    const { gain, first, second, feedback } = this;
    const freeOutput = gain * second.run(first.run(0)) + offset;
    const loopGain = gain * first.directGain * second.directGain * feedback.directGain;
    return this.amplify((error - feedback.run(freeOutput)) / (1 + loopGain));
  }
}
