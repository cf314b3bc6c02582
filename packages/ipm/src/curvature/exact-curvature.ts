import type { State } from "../method/state.ts";
import type { Curvature, CurvatureSource } from "./curvature.ts";

export class ExactCurvature implements CurvatureSource {
  private readonly state: State;
  private readonly hessian: Float64Array;

  constructor(state: State) {
    this.state = state;
    this.hessian = state.layout.arena.reals(state.layout.hessian.rows.length);
  }

  async evaluate(): Promise<Curvature> {
    const { problem, current, loops } = this.state;
    const { hessian } = this;
    await problem.hessian(current, hessian);
    // At a cusp such as x^1.5 at 0, any finite curvature still gives a step that leaves it.
    if (!Number.isFinite(loops.oneNorm(hessian)))
      hessian.set(hessian.map((value) => (Number.isFinite(value) ? value : 0)));
    return { hessian, diagonal: problem.addedCurvature, terms: [] };
  }
}
