import type { Range } from "@nadir/power";
import { clamp } from "../../blocks/clamp.ts";
import { Lag } from "../../blocks/lag.ts";
import { LeadLag } from "../../blocks/lead-lag.ts";
import { requireNotNegative } from "../../blocks/require-positive.ts";
import type { Setup } from "../../blocks/setup.ts";
import { TrackingPi } from "../../blocks/tracking-pi.ts";
import { rateLimits } from "./rate-limits.ts";

interface LoadLimiterParameters {
  readonly turbineGain: number;
  readonly noLoadFuel: number;
  readonly loadLimit: number;
  readonly loadTime: number;
  readonly loadProportional: number;
  readonly loadIntegral: number;
  readonly loadRiseRate: number;
  readonly loadFallRate: number;
  readonly temperatureLead: number;
  readonly temperatureLag: number;
}

/** GGOV1's temperature control: it asks for the fuel that holds the turbine's output at Ldref. */
export class LoadLimiter {
  private readonly shield: LeadLag;
  private readonly thermocouple: Lag;
  private readonly controller: TrackingPi;
  private readonly rates: Range;
  private readonly fuelLimit: number;
  private readonly ceiling: number;
  private readonly isOff: boolean;
  private margin = 0;

  constructor(setup: Setup, parameters: LoadLimiterParameters, startOutput: number) {
    const { turbineGain, noLoadFuel, loadProportional: proportional, loadIntegral: integral } = parameters;
    requireNotNegative(setup, { Kpload: proportional, Kiload: integral });
    this.isOff = proportional === 0 && integral === 0;
    const start = startOutput / turbineGain + noLoadFuel;
    const limit = this.isOff
      ? startOutput
      : setup.limits("Ldref", -Infinity, parameters.loadLimit, startOutput).max;
    this.fuelLimit = limit / turbineGain + noLoadFuel;
    this.ceiling = Math.max(1, start);
    this.rates = rateLimits(setup, "Rdown, Rup", parameters.loadFallRate, parameters.loadRiseRate);
    this.shield = new LeadLag(setup, parameters.temperatureLead, parameters.temperatureLag, start);
    this.thermocouple = new Lag(setup, parameters.loadTime, start);
    const error = integral > 0 ? this.fuelLimit - start : 0;
    this.controller = new TrackingPi(setup, { proportional, integral, start, error });
  }

  demand(fuel: number): number {
    if (this.isOff) return Infinity;
    this.margin = this.fuelLimit - this.thermocouple.run(this.shield.run(fuel));
    return Math.min(this.controller.demand(this.margin), this.ceiling);
  }

  /** Follows `demand`, with the request that was selected. */
  track(request: number): void {
    const { controller, rates } = this;
    controller.track(this.margin, request);
    controller.state.rate = clamp(controller.state.rate, rates.min, rates.max);
  }
}
