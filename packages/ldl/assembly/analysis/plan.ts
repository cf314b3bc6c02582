import { Integers } from "@nadir/kernels/assembly/arrays";
import { create } from "@nadir/kernels/assembly/heap";
import { Matrix } from "../matrix";
import { AssemblyMaps, buildAssemblyMaps } from "./assembly-maps";
import { AssemblyTree, buildAssemblyTree } from "./assembly-tree";
import { buildEliminationTree } from "./elimination-tree";
import { Graph } from "./graph";
import { divideIntoSections, Sections } from "./sections";

/** All that follows from a pattern and an elimination order. Factoring and solving only read it. */
@unmanaged
export class Plan {
  size: i32;
  tree: AssemblyTree;
  maps: AssemblyMaps;
  sections: Sections;
}

/** `opensPair` is nonzero at the first step of a 2×2 pivot, whose two steps must share a front. */
export function buildPlan(matrix: Matrix, graph: Graph, order: Integers, opensPair: Integers): Plan {
  const plan = create<Plan>();
  plan.size = matrix.size;
  plan.tree = buildAssemblyTree(buildEliminationTree(graph, order), order, opensPair);
  plan.maps = buildAssemblyMaps(matrix, plan.tree);
  plan.sections = divideIntoSections(plan.tree, plan.maps.borderVariable);
  return plan;
}
