import type { Contingency } from "../grid/grid.ts";
import { describeBranch, describeUnit } from "../grid/identify.ts";
import type { Topology } from "../grid/topology.ts";

/** The N−1 list: the loss of each unit and of each branch in service. */
export function listOutages({ generators, branches }: Topology): Contingency[] {
  return [
    ...generators.map(({ bus, id }) => ({
      name: `loss of ${describeUnit({ bus, id })}`,
      generators: [{ bus, id }],
      branches: [],
    })),
    ...branches.map(({ from, to, id }) => ({
      name: `loss of ${describeBranch({ from, to, id })}`,
      generators: [],
      branches: [{ from, to, id }],
    })),
  ];
}
