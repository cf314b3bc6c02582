import type { Network } from "@nadir/nn";

/**
 * One part `T_left·diag(c)·T_rightᵀ` of the Hessian of weights·outputs, whose symmetric part counts.
 * `T_n` is the tangent of node n, with a row for each varying input. For σ(z), both sides are z and
 * c = adjoint ∘ σ″(z). For a product, they are its factors and c = 2·adjoint.
 */
export interface CurvatureTerm {
  readonly node: number;
  readonly left: number;
  readonly right: number;
}

export function curvatureTerms({ nodes }: Network): CurvatureTerm[] {
  return nodes.flatMap(({ kind, inputs }, node) => {
    if (kind === "elementwise") return [{ node, left: inputs[0], right: inputs[0] }];
    return kind === "product" ? [{ node, left: inputs[0], right: inputs[1] }] : [];
  });
}

/** The nodes whose tangents the terms read. */
export function curvedNodes(terms: readonly CurvatureTerm[]): number[] {
  return [...new Set(terms.flatMap(({ left, right }) => [left, right]))];
}
