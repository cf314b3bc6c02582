import type { Equations } from "./integrator.ts";

const SETTLING_ITERATIONS = 8;
const MEASURED_ITERATIONS = 12;
const PROBE = 1e-6;

/** The largest size of an eigenvalue of the equations, per second, by power iteration. It leaves them as they were. */
export function fastestRate(equations: Equations): number {
  const { states } = equations;
  const values = states.map(({ value }) => value);
  const rates = states.map(({ rate }) => rate);
  let direction = states.map((_, at) => Math.sin(at + 1));
  const lengthOf = (vector: readonly number[]): number =>
    Math.sqrt(vector.reduce((sum, part) => sum + part * part, 0));
  let growth = 0;
  for (let iteration = 0; iteration < SETTLING_ITERATIONS + MEASURED_ITERATIONS; iteration++) {
    const scale = PROBE / lengthOf(direction);
    if (!Number.isFinite(scale)) break;
    for (const [at, state] of states.entries()) state.value = values[at] + scale * direction[at];
    equations.evaluate();
    direction = states.map(({ rate }, at) => (rate - rates[at]) / PROBE);
    // A complex pair makes the growth swing, so its geometric mean is taken.
    if (iteration >= SETTLING_ITERATIONS) growth += Math.log(lengthOf(direction)) / MEASURED_ITERATIONS;
  }
  for (const [at, state] of states.entries()) state.value = values[at];
  equations.evaluate();
  return Math.exp(growth);
}
