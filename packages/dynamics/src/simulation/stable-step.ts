import type { Equations } from "./integrator.ts";

const SETTLING_ITERATIONS = 8;
const MEASURED_ITERATIONS = 12;
const PROBE = 1e-6;

/** The method is stable for step·|eigenvalue| up to 9.8 on the real axis, and up to 2.26 in any direction. */
const REAL_REACH = 8.8;
const COMPLEX_REACH = 2;

/** The longest step that the fastest eigenvalue allows, by power iteration. It leaves the equations as they were. */
export function stableStep(equations: Equations): number {
  const { states } = equations;
  const values = states.map(({ value }) => value);
  const rates = states.map(({ rate }) => rate);
  let direction = states.map((_, at) => Math.sin(at + 1));
  const lengthOf = (vector: readonly number[]): number =>
    Math.sqrt(vector.reduce((sum, part) => sum + part * part, 0));
  let growth = 0;
  let isReal = true;
  for (let iteration = 0; iteration < SETTLING_ITERATIONS + MEASURED_ITERATIONS; iteration++) {
    const scale = PROBE / lengthOf(direction);
    if (!Number.isFinite(scale)) break;
    for (const [at, state] of states.entries()) state.value = values[at] + scale * direction[at];
    equations.evaluate();
    const last = direction;
    direction = states.map(({ rate }, at) => (rate - rates[at]) / PROBE);
    if (iteration < SETTLING_ITERATIONS) continue;
    // A complex pair makes the growth swing, so its geometric mean is taken.
    growth += Math.log(lengthOf(direction)) / MEASURED_ITERATIONS;
    const overlap = direction.reduce((sum, part, at) => sum + part * last[at], 0);
    isReal &&= overlap < -0.95 * lengthOf(last) * lengthOf(direction);
  }
  for (const [at, state] of states.entries()) state.value = values[at];
  equations.evaluate();
  return (isReal ? REAL_REACH : COMPLEX_REACH) / Math.exp(growth);
}
