import { applyOutage, type Remains, without } from "../../grid/apply-outage.ts";
import type { Contingency, Grid, Shunt } from "../../grid/grid.ts";
import { type Loss, locateOutage } from "../../grid/locate-outage.ts";
import { islandsOf, type Topology } from "../../grid/topology.ts";
import { shareResponse } from "./share-response.ts";

/** How units make up for an outage: in proportion throughout, or each only as far as its limits. */
export type OutageResponse = "proportional" | "saturating";

/** All that sets the grid after an outage apart from the grid before it, as plain data. */
export interface Disturbance extends Loss {
  /** In place of the intact grid's, if they move after the outage. */
  readonly shunts?: readonly Shunt[];
}

/** What a contingency leaves, and who responds to it. */
export interface Outage extends Remains {
  readonly contingency: Contingency;
  readonly loss: Disturbance;
  /** The share of each unit that is left, or 0 if it does not respond. Each island has its own amount to share. */
  readonly shares: readonly number[];
  /** A bus's island, as a position in the topology's references. */
  islandOf(bus: number): number;
  /** The first island that loses a part. */
  readonly struckIsland: number;
}

/** A contingency that is skipped, as it cuts off load or leaves no unit to make up for it. */
export interface Islanding {
  readonly contingency: string;
  /** Such as "bus 7 is cut off". */
  readonly reason: string;
}

/** This copies the grid's lists, so it is for the outages that enter a model. A power flow needs only the `Loss`. */
export function outageOf(grid: Grid, base: Topology, contingency: Contingency): Outage {
  const loss = locateOutage(grid, base, contingency);
  const remains = applyOutage(grid, base, contingency);
  const islandOf = islandsOf(remains.topology);
  const [island = 0] = loss.islands;
  return {
    ...remains,
    contingency,
    loss,
    shares: without(shareResponse(base)(loss).shares, loss.unitsOut),
    islandOf,
    struckIsland: islandOf(base.buses[loss.references[island]].number),
  };
}
