import type { Generator } from "../../grid/grid.ts";
import type { Loss } from "../../grid/locate-outage.ts";
import { islandsOf, positionOf, type Topology } from "../../grid/topology.ts";

/** Who makes up for an outage. */
export interface Sharing {
  /** By unit before the outage; 0 if it is lost or does not respond. Each island has its own amount to share. */
  readonly shares: Float64Array;
  /** Whether each island that is struck has a unit that responds. */
  readonly isAnswered: boolean;
  /** What had to be assumed, in words. */
  readonly assumptions: readonly string[];
}

interface Rule {
  shareOf(unit: Generator): number;
  readonly assumption?: string;
}

/** In each island, the first rule under which some unit responds gives the shares. */
export function shareResponse(
  base: Topology,
): (loss: Pick<Loss, "unitsOut" | "areas" | "islands">) => Sharing {
  const { generators } = base;
  const islandOf = islandsOf(base);
  const members = base.references.map((): number[] => []);
  for (const [index, { bus }] of generators.entries()) members[islandOf(bus)].push(index);
  return ({ unitsOut, areas, islands }) => {
    const rules = rulesFor(base, new Set(areas));
    const isOut = new Set(unitsOut);
    const shares = new Float64Array(generators.length);
    const assumptions = new Set<string>();
    let isAnswered = true;
    for (const [island, all] of members.entries()) {
      const units = isOut.size > 0 ? all.filter((unit) => !isOut.has(unit)) : all;
      const rule = rules.find(({ shareOf }) => units.some((index) => shareOf(generators[index]) > 0));
      // An island that is not struck has nothing to make up, but its balance still needs an unknown.
      for (const index of units) shares[index] = rule ? Math.max(0, rule.shareOf(generators[index])) : 1;
      if (units.length === 0 || (!rule && islands.includes(island))) isAnswered = false;
      if (rule?.assumption && islands.includes(island)) assumptions.add(rule.assumption);
    }
    return { shares, isAnswered, assumptions: [...assumptions] };
  };
}

function rulesFor(base: Topology, areas: ReadonlySet<number>): Rule[] {
  const { generators, buses, baseMva } = base;
  if (generators.some(({ participation }) => participation !== undefined)) {
    const factorOf = ({ participation = 0 }: Generator): number => participation;
    return [
      { shareOf: (unit) => (areas.has(buses[positionOf(base, unit.bus)].area) ? factorOf(unit) : 0) },
      {
        shareOf: factorOf,
        assumption: "where an outage leaves its area no unit that responds, the whole island makes up for it",
      },
    ];
  }
  const byCapacity = (lack: string): Rule => ({
    shareOf: (unit) => (canMove(unit) ? capacityOf(unit) / baseMva : 0),
    assumption: `${lack}, units make up for an outage by their capacity`,
  });
  if (!generators.some(({ governor }) => governor)) return [byCapacity("with no participation factors")];
  return [
    {
      shareOf: (unit) => (canMove(unit) ? (unit.governor?.gain ?? 0) / baseMva : 0),
      assumption: "with no participation factors, units make up for an outage by their governors' droops",
    },
    byCapacity("where no governor is left"),
  ];
}

function canMove({ mwLimits: { min, max } }: Generator): boolean {
  return min !== max;
}

function capacityOf({ mwLimits: { max }, machineBaseMva }: Generator): number {
  return Number.isFinite(max) ? max : machineBaseMva;
}
