import type { Branch, Bus, DcLine, DeviceKey, Generator, Grid, Load, Shunt } from "./grid.ts";
import { GridError } from "./grid-error.ts";
import { describeBranch, describeDcLine, describeLoad, describeUnit } from "./identify.ts";

/** The parts of a grid that are in service. */
export interface GridParts {
  readonly buses: readonly Bus[];
  readonly loads: readonly Load[];
  readonly shunts: readonly Shunt[];
  readonly generators: readonly Generator[];
  readonly branches: readonly Branch[];
  readonly dcLines: readonly DcLine[];
}

/** The given buses, and the parts in service that touch no other bus. */
export function partsInService(grid: Grid, buses: readonly Bus[]): GridParts {
  const known = new Set<number>();
  for (const { number } of grid.buses) {
    if (known.has(number)) throw new GridError({ reason: `bus ${number} appears twice` });
    known.add(number);
  }
  const live = new Set(buses.map((bus) => bus.number));
  const isLive = <Part>(bus: number, part: Part, describe: (part: Part) => string): boolean => {
    if (live.has(bus)) return true;
    if (known.has(bus)) return false;
    throw new GridError({ reason: `${describe(part)} is attached to bus ${bus}, which is not in the grid` });
  };
  const devices = <Part extends Load | Shunt | Generator>(
    parts: readonly Part[],
    describe: (part: Part) => string,
  ): Part[] => parts.filter((part) => part.inService && isLive(part.bus, part, describe));
  const links = <Part extends Branch | DcLine>(
    parts: readonly Part[],
    describe: (part: Part) => string,
  ): Part[] =>
    parts.filter(
      (part) => part.inService && isLive(part.from, part, describe) && isLive(part.to, part, describe),
    );
  return {
    buses,
    loads: devices(grid.loads, describeLoad),
    shunts: devices(grid.shunts, ({ id }: DeviceKey) => `shunt ${id}`),
    generators: devices(grid.generators, describeUnit),
    branches: links(grid.branches, describeBranch),
    dcLines: links(grid.dcLines ?? [], describeDcLine),
  };
}
