import type { State } from "../method/state.ts";
import { addScaled, clamp, dot, EPSILON } from "../vectors.ts";
import type { Curvature, CurvatureSource, LowRankTerm } from "./curvature.ts";

/** After this many pairs in a row without positive curvature, the memory is cleared. */
const MAX_SKIPS = 2;
/** Keeps the sparse part regular in variables that have shown no curvature. */
const LINEAR_CURVATURE = 1e-8;

interface Pair {
  readonly step: Float64Array;
  readonly gradientChange: Float64Array;
}

/**
 * Limited-memory BFGS, unrolled: B = σI + Σ (yyᵀ/sᵀy − Bs·sᵀB/sᵀBs) over the remembered pairs.
 * It acts only on variables whose derivatives have been seen to change; the others are linear.
 */
export class LimitedMemoryCurvature implements CurvatureSource {
  private readonly state: State;
  private readonly memory: number;
  private readonly isNonlinear: Uint8Array;
  private readonly diagonal: Float64Array;
  private pairs: Pair[] = [];
  private scale = 1;
  private skips = 0;
  private hasStepped = false;

  constructor(state: State, memory: number) {
    this.state = state;
    this.memory = memory;
    this.isNonlinear = new Uint8Array(state.layout.variableCount);
    this.diagonal = new Float64Array(state.layout.variableCount);
  }

  async evaluate(): Promise<Curvature> {
    const { diagonal, isNonlinear, hasStepped } = this;
    if (hasStepped) this.remember(this.lastPair());
    this.hasStepped = true;
    const added = this.state.problem.addedCurvature;
    for (let variable = 0; variable < diagonal.length; variable++) {
      const isCurved = !hasStepped || isNonlinear[variable];
      diagonal[variable] = (isCurved ? this.scale : LINEAR_CURVATURE) + (added ? added[variable] : 0);
    }
    return { hessian: new Float64Array(0), diagonal, terms: this.unroll() };
  }

  /** s = x₊ − x and y = ∇L(x₊, λ₊) − ∇L(x, λ₊). */
  private lastPair(): Pair {
    const { current, trial: previous, layout, problem } = this.state;
    const { isNonlinear } = this;
    const gradientChange = new Float64Array(layout.variableCount);
    for (let variable = 0; variable < gradientChange.length; variable++) {
      gradientChange[variable] =
        problem.objectiveWeight * (current.gradient[variable] - previous.gradient[variable]);
      if (gradientChange[variable] !== 0) isNonlinear[variable] = 1;
    }
    const { rows, columns } = layout.jacobian;
    for (let entry = 0; entry < rows.length; entry++) {
      const change = current.jacobian[entry] - previous.jacobian[entry];
      if (change === 0) continue;
      isNonlinear[columns[entry]] = 1;
      gradientChange[columns[entry]] += change * current.rowMultipliers[rows[entry]];
    }
    const step = new Float64Array(layout.variableCount);
    for (let variable = 0; variable < step.length; variable++) {
      step[variable] = isNonlinear[variable] * (current.primal[variable] - previous.primal[variable]);
    }
    return { step, gradientChange };
  }

  private remember(pair: Pair): void {
    const { step, gradientChange } = pair;
    const stepSquare = dot(step, step);
    const curvature = dot(step, gradientChange);
    if (curvature > Math.sqrt(EPSILON * stepSquare * dot(gradientChange, gradientChange))) {
      this.pairs = [...this.pairs, pair].slice(-this.memory);
      this.scale = clamp(curvature / stepSquare, 1e-8, 1e8);
      this.skips = 0;
    } else if (++this.skips >= MAX_SKIPS) {
      this.pairs = [];
      this.scale = 1;
      this.skips = 0;
    }
  }

  private unroll(): LowRankTerm[] {
    const terms: LowRankTerm[] = [];
    for (const { step, gradientChange } of this.pairs) {
      const image = scaled(step, this.scale);
      for (const { vector, sign } of terms) addScaled(image, image, sign * dot(vector, step), vector);
      const modelCurvature = dot(step, image);
      if (!(modelCurvature > 0)) continue;
      terms.push(
        { vector: scaled(gradientChange, dot(step, gradientChange) ** -0.5), sign: 1 },
        { vector: scaled(image, modelCurvature ** -0.5), sign: -1 },
      );
    }
    return terms;
  }
}

function scaled(vector: Float64Array, factor: number): Float64Array {
  const result = new Float64Array(vector.length);
  addScaled(result, result, factor, vector);
  return result;
}
