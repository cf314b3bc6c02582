import type { SparseLu } from "@sparse/ldl/lu";
import type { Bus } from "../network/bus.ts";
import { Linearization } from "./linearization.ts";
import { frequencyPart } from "./parts/frequency-part.ts";
import { loadPart } from "./parts/load-part.ts";
import type { Part } from "./parts/part.ts";
import { unitPart } from "./parts/unit-part.ts";
import { type StartSlopes, zeroSlopes } from "./start-slopes.ts";
import type { Trajectory } from "./trajectory.ts";

/** exp(x) ≈ Σ cₖ·(1 − x/4)⁻ᵏ is of the fourth order and L-stable, and takes one factorization. These are c₅ to c₁. */
const STEP_WEIGHTS = [1, -19 / 3, 14, -10, 7 / 3];
const STAGE_SHARE = 1 / 4;

/**
 * Carries the lowest frequency's adjoint back to the start, where it gives slopes in Hz. Each moment's linearization
 * serves from midway to the moment before until midway to the next. Undefined if one is singular.
 */
export function runBackward(trajectory: Trajectory, nominalFrequency: number): StartSlopes | undefined {
  const slopes = zeroSlopes(trajectory.started.system);
  const { lowest } = trajectory;
  if (!lowest) return slopes;
  const parts = partsOf(trajectory, lowest.bus, slopes);
  const adjoint = new Float64Array(trajectory.frameVariable + 1);
  adjoint[trajectory.busVariables(lowest.bus)[2]] = nominalFrequency;
  let end: number | undefined;
  for (const period of lowest.periods.toReversed()) {
    const moments = period.moments();
    const linearization = new Linearization(trajectory, parts, period);
    for (let at = moments.length - 1; at >= 0; at--) {
      const start = (moments[at].time + moments[Math.max(at - 1, 0)].time) / 2;
      const length = (end ?? moments[at].time) - start;
      const factors = linearization.factor(moments[at], STAGE_SHARE * length, false);
      if (!factors) return undefined;
      stepBack(adjoint, linearization, factors, STEP_WEIGHTS);
      end = start;
    }
    const factors = linearization.factor(moments[0], 0, true);
    if (!factors) return undefined;
    stepBack(adjoint, linearization, factors, [1]);
  }
  for (const { twins, columns } of parts)
    for (const { slope, shift, moves } of twins)
      for (const [at, move] of moves.entries()) slope.value += (adjoint[columns[at]] * move) / shift;
  return slopes;
}

/** A bus's frequency matters only where it is lowest, or where something may read it. */
function partsOf(trajectory: Trajectory, lowestBus: Bus, slopes: StartSlopes): Part[] {
  const { units, loads } = trajectory.started.system;
  const unitParts = units.map((_, index) => unitPart(trajectory, index, slopes));
  const read = new Set([
    lowestBus.position,
    ...unitParts.flatMap(({ positions }) => positions),
    ...loads.filter((load) => load.followsFrequency).map(({ bus }) => bus.position),
  ]);
  return [
    ...unitParts,
    ...loads.map((_, position) => loadPart(trajectory, position, slopes)),
    ...[...read].map((position) => frequencyPart(trajectory, position)),
  ];
}

/** The transpose of the step z ← Σ cₖ·yₖ, in which y₀ = z and (M − D·∂F/∂z)·yₖ = M·yₖ₋₁ + D·∂F/∂p. */
function stepBack(
  adjoint: Float64Array,
  linearization: Linearization,
  factors: SparseLu,
  weights: readonly number[],
): void {
  const { masses } = linearization;
  const [carried, solved, total] = [0, 1, 2].map(() => new Float64Array(adjoint.length));
  for (const weight of weights) {
    for (let at = 0; at < adjoint.length; at++) carried[at] += weight * adjoint[at];
    factors.solveTransposed(carried, solved);
    for (let at = 0; at < adjoint.length; at++) {
      total[at] += solved[at];
      carried[at] = masses[at] * solved[at];
    }
  }
  adjoint.set(carried);
  linearization.addSlopes(total);
}
