import { InputError } from "@nadir/files";
import type { DeviceKey, Grid, Load } from "@nadir/power";
import { branchKey, describeLoad, describeUnit, deviceKey, scaleLoad } from "@nadir/power/internal";
import { type Dispatch, nominalPower } from "./dispatch.ts";

/** In MW or Mvar: what another solver may leave in place of zero. */
const NEGLIGIBLE = 1e-3;

/** The grid with a dispatch's powers stored in its units, loads, shunts and DC lines. */
export function applyPowers(grid: Grid, { units, loads = [], shunts = [], transfers = [] }: Dispatch): Grid {
  const outputs = checked(units, grid.generators, describeUnit);
  const demands = checked(loads, grid.loads, describeLoad);
  const settings = checked(
    shunts.map((shunt) => ({ ...shunt, mw: 0 })),
    grid.shunts,
    ({ bus, id }) => `shunt ${id} at bus ${bus}`,
  );
  const sent = new Map(transfers.map((transfer) => [branchKey(transfer), transfer.mw]));
  return {
    ...grid,
    ...(grid.dcLines && {
      dcLines: grid.dcLines.map((line) => ({ ...line, mw: sent.get(branchKey(line)) ?? line.mw })),
    }),
    generators: grid.generators.map((unit) => {
      const given = outputs.get(deviceKey(unit));
      return given ? { ...unit, mw: given.mw, mvar: given.mvar ?? unit.mvar } : unit;
    }),
    shunts: grid.shunts.map((shunt) => {
      const mvar = settings.get(deviceKey(shunt))?.mvar;
      return mvar === undefined ? shunt : { ...shunt, susceptance: mvar / grid.baseMva };
    }),
    loads: grid.loads.map((load) => {
      const given = demands.get(deviceKey(load));
      return given ? resized(load, given.mw) : load;
    }),
  };
}

/** The entries of the devices in service, by key. */
function checked(
  entries: Dispatch["units"],
  devices: readonly (DeviceKey & { readonly inService: boolean })[],
  describe: (device: DeviceKey) => string,
): Map<string, Dispatch["units"][number]> {
  const service = new Map(devices.map((device) => [deviceKey(device), device.inService]));
  const found = new Map<string, Dispatch["units"][number]>();
  for (const entry of entries) {
    const refusal = (fault: string) => new InputError({ reason: `${describe(entry)} ${fault}` });
    const { mw, mvar = 0 } = entry;
    const inService = service.get(deviceKey(entry));
    if (inService === undefined) throw refusal("is not in the grid");
    if (!Number.isFinite(mw + mvar)) throw refusal("is given a power that is not a finite number");
    if (inService) found.set(deviceKey(entry), entry);
    else if (Math.hypot(mw, mvar) > NEGLIGIBLE)
      throw refusal("is out of service in the case, but is given power; write 0, or put it in service");
  }
  return found;
}

/** A load of 0 MW has no power factor to keep, and keeps its Mvar. */
function resized(load: Load, mw: number): Load {
  const nominal = nominalPower(load, "mw");
  return nominal === 0 ? { ...load, mw: load.mw + mw } : scaleLoad(load, mw / nominal);
}
