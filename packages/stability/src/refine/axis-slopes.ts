import type { FrequencySlopes } from "@nadir/dynamics";
import type { Grid } from "@nadir/power";
import { deviceKey } from "@nadir/power/internal";
import { applyPowers } from "../dispatch/apply-powers.ts";
import { nominalPower } from "../dispatch/dispatch.ts";
import type { Axis, OperatingPoint } from "./axes.ts";

/** The simulator's slopes as Hz for each MW or Mvar along the axes, which `moveAlong` follows. */
export function axisSlopes(
  grid: Grid,
  point: OperatingPoint,
  axes: readonly Axis[],
  slopes: FrequencySlopes,
): number[] {
  const byKey = new Map(slopes.units.map((unit) => [deviceKey(unit), unit]));
  const units = point.units.map((unit) => byKey.get(deviceKey(unit)) as FrequencySlopes["units"][number]);
  const mean = (members: readonly number[], part: Axis["part"]): number =>
    members.reduce((sum, unit) => sum + units[unit][part] / members.length, 0);

  const ofLoads = loadSlope(applyPowers(grid, point), slopes);
  return axes.map(
    ({ part, units: members, balancing }) =>
      mean(members, part) - mean(balancing, part) + (part === "mw" ? ofLoads : 0),
  );
}

/** For one more MW that all loads share, each at its power factor. */
function loadSlope({ loads }: Grid, slopes: FrequencySlopes): number {
  let [total, sum] = [0, 0];
  for (const [index, load] of loads.entries()) {
    if (!load.inService) continue;
    const [mw, mvar] = [nominalPower(load, "mw"), nominalPower(load, "mvar")];
    total += Math.abs(mw);
    sum += Math.sign(mw) * (mw * slopes.loads[index].mw + mvar * slopes.loads[index].mvar);
  }
  return total > 0 ? sum / total : 0;
}
