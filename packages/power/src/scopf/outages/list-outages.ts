import type { WarningTally } from "@nadir/files/internal";
import { describeBuses } from "../../grid/find-islands.ts";
import type { BranchKey, Contingency, DeviceKey, Grid } from "../../grid/grid.ts";
import { GridError } from "../../grid/grid-error.ts";
import { describeBranch, describeUnit, deviceKey } from "../../grid/identify.ts";
import { drawsPower, loadByBus } from "../../grid/loads.ts";
import { type Loss, locateOutage } from "../../grid/locate-outage.ts";
import type { Topology } from "../../grid/topology.ts";
import type { Islanding } from "./outage.ts";
import { shareResponse } from "./share-response.ts";

interface Listing {
  readonly contingencies: readonly Contingency[] | "n-1" | "units";
  readonly bestEffort: boolean;
}

const UNANSWERED = "no unit is left that can make up for it";

/** The loss of one unit, under the name that it has in the lists "units" and "n-1". */
export function unitOutage({ bus, id }: DeviceKey): Contingency {
  return { name: `loss of ${describeUnit({ bus, id })}`, generators: [{ bus, id }], branches: [] };
}

function branchOutage({ from, to, id }: BranchKey): Contingency {
  return {
    name: `loss of ${describeBranch({ from, to, id })}`,
    generators: [],
    branches: [{ from, to, id }],
  };
}

/** Puts each contingency among those that are covered, or those that are skipped. */
export function listOutages(
  grid: Grid,
  base: Topology,
  { contingencies, bestEffort }: Listing,
  warnings: WarningTally,
): { listed: Contingency[]; supplyLosses: Contingency[]; islanding: Islanding[] } {
  const isGenerated = typeof contingencies === "string";
  const listed: Contingency[] = [];
  const supplyLosses: Contingency[] = [];
  const islanding: Islanding[] = [];
  const share = shareResponse(base);
  const loaded = new Set(base.loads.filter(drawsPower).map(({ bus }) => bus));
  const demand = loadByBus(base.loads);
  for (const contingency of isGenerated ? generate(base, contingencies) : new Set(contingencies)) {
    const { name } = contingency;
    const loss = locateOutage(grid, base, contingency);
    const { isAnswered, assumptions } = share(loss);
    const cutOff = loss.busesOut.map((bus) => base.buses[bus]);
    const unserved = cutOff.filter(({ number }) => loaded.has(number)).length;
    // A DC line may feed load or bring power. Files often give a wind farm or an import as a negative load.
    const cutsOffLoad = loss.dcLinesOut.length > 0 || unserved > 0;
    const cutsOffInfeed =
      loss.dcLinesOut.length > 0 || cutOff.some(({ number }) => (demand.get(number) ?? 0) < 0);
    if (cutsOffLoad && !(bestEffort && isAnswered && unserved < loaded.size)) {
      const reason = `${describeBuses(cutOff)} ${cutOff.length === 1 ? "is" : "are"} cut off`;
      islanding.push({ contingency: name, reason });
    } else if (isAnswered) {
      const complete = withCutOffUnits(base, contingency, loss);
      listed.push(complete);
      if (complete.generators.length > 0 || cutsOffInfeed) supplyLosses.push(complete);
      if (complete !== contingency)
        warnings.add("an outage that cuts off units is a loss of those units", name);
      for (const assumption of assumptions) warnings.add(assumption, name);
    } else if (isGenerated || bestEffort || cutOff.length > 0) {
      islanding.push({ contingency: name, reason: UNANSWERED });
    } else throw new GridError({ place: `contingency ${name}`, reason: UNANSWERED });
  }
  return { listed, supplyLosses, islanding };
}

function generate({ generators, branches }: Topology, list: "n-1" | "units"): Contingency[] {
  if (list === "units") return generators.map(unitOutage);
  if (list === "n-1") return [...generators.map(unitOutage), ...branches.map(branchOutage)];
  throw new RangeError(`there is no list of contingencies "${list}"; choose from n-1, units`);
}

function withCutOffUnits(
  { generators }: Topology,
  contingency: Contingency,
  { unitsOut }: Loss,
): Contingency {
  const named = new Set(contingency.generators.map(deviceKey));
  const others = unitsOut
    .map((unit) => generators[unit])
    .filter((unit) => !named.has(deviceKey(unit)))
    .map(({ bus, id }) => ({ bus, id }));
  return others.length === 0
    ? contingency
    : { ...contingency, generators: [...contingency.generators, ...others] };
}
