import type { Bus } from "./bus.ts";

/** A current into a bus, in per unit on the system's base. */
export interface Injection {
  readonly bus: Bus;
  readonly injectedReal: number;
  readonly injectedImaginary: number;
  /** Finds the current at the bus's present voltage. */
  inject(): void;
}
