import type { Setup } from "./setup.ts";

/** The keys are the parameters' names in the model's data sheet. */
export function requirePositive(setup: Setup, parameters: Readonly<Record<string, number>>): void {
  for (const [name, value] of Object.entries(parameters)) {
    if (!(value > 0)) setup.refuse(`${name} must be positive, not ${value}`);
  }
}

export function requireNotNegative(setup: Setup, parameters: Readonly<Record<string, number>>): void {
  for (const [name, value] of Object.entries(parameters)) {
    if (!(value >= 0)) setup.refuse(`${name} must not be negative, but is ${value}`);
  }
}
