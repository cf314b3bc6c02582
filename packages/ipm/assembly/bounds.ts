import { Integers, Reals } from "@nadir/kernels/assembly/arrays";

// Bound k holds where signs[k]·(primal[unknowns[k]] − values[k]) ≥ 0.

/** ε^¾: how far a bound retreats once rounding has put an unknown on it. */
const BOUND_SHIFT: f64 = 1.8e-12;

declare function logarithm(value: f64): f64;

export function measureSlacks(
  count: i32,
  unknowns: Integers,
  signs: Reals,
  values: Reals,
  primal: Reals,
  smallest: f64,
  slacks: Reals,
): f64 {
  let logarithms: f64 = 0;
  let product: f64 = 1;
  for (let bound = 0; bound < count; bound++) {
    const position = primal[unknowns[bound]];
    let slack = signs[bound] * (position - values[bound]);
    if (slack < smallest) {
      slack = BOUND_SHIFT * max(1, abs(position));
      values[bound] = position - signs[bound] * slack;
    }
    slacks[bound] = slack;
    // One logarithm serves as many slacks as fit in a product.
    product *= slack;
    if (product < 1e-100 || product > 1e100) {
      logarithms += logarithm(product);
      product = 1;
    }
  }
  return logarithms + logarithm(product);
}

export function confineProducts(
  count: i32,
  multipliers: Reals,
  slacks: Reals,
  lowest: f64,
  highest: f64,
): void {
  for (let bound = 0; bound < count; bound++) {
    const product = multipliers[bound] * slacks[bound];
    if (product > highest) multipliers[bound] = highest / slacks[bound];
    else if (product < lowest) multipliers[bound] = lowest / slacks[bound];
  }
}

export function measureProducts(count: i32, multipliers: Reals, slacks: Reals, summary: Reals): void {
  let smallest = f64.POSITIVE_INFINITY;
  let largest: f64 = 0;
  let total: f64 = 0;
  for (let bound = 0; bound < count; bound++) {
    const product = multipliers[bound] * slacks[bound];
    total += product;
    if (product < smallest) smallest = product;
    if (product > largest) largest = product;
  }
  summary[0] = smallest;
  summary[1] = largest;
  summary[2] = total;
}

export function addBarrierDiagonal(
  count: i32,
  unknowns: Integers,
  multipliers: Reals,
  slacks: Reals,
  diagonal: Reals,
): void {
  for (let bound = 0; bound < count; bound++) diagonal[unknowns[bound]] += multipliers[bound] / slacks[bound];
}

export function subtractBarrierGradient(
  count: i32,
  unknowns: Integers,
  signs: Reals,
  damping: Reals,
  slacks: Reals,
  barrier: f64,
  target: Reals,
): void {
  for (let bound = 0; bound < count; bound++) {
    target[unknowns[bound]] += signs[bound] * barrier * (1 / slacks[bound] - damping[bound]);
  }
}

export function barrierSlope(count: i32, slacks: Reals, damping: Reals, slackSteps: Reals): f64 {
  let slope: f64 = 0;
  for (let bound = 0; bound < count; bound++)
    slope += slackSteps[bound] * (damping[bound] - 1 / slacks[bound]);
  return slope;
}

export function recoverBoundSteps(
  count: i32,
  unknowns: Integers,
  signs: Reals,
  multipliers: Reals,
  slacks: Reals,
  barrier: f64,
  primalStep: Reals,
  slackSteps: Reals,
  multiplierSteps: Reals,
): void {
  for (let bound = 0; bound < count; bound++) {
    const slackStep = signs[bound] * primalStep[unknowns[bound]];
    const multiplier = multipliers[bound];
    slackSteps[bound] = slackStep;
    multiplierSteps[bound] = (barrier - multiplier * slackStep) / slacks[bound] - multiplier;
  }
}

export function squaredProductsAfter(
  count: i32,
  slacks: Reals,
  primalLength: f64,
  slackSteps: Reals,
  multipliers: Reals,
  dualLength: f64,
  multiplierSteps: Reals,
): f64 {
  let total: f64 = 0;
  for (let bound = 0; bound < count; bound++) {
    const slack = slacks[bound] + primalLength * slackSteps[bound];
    const product = slack * (multipliers[bound] + dualLength * multiplierSteps[bound]);
    total += product * product;
  }
  return total;
}
