import type { WarningTally } from "@nadir/files/internal";
import type { Grid, Load, Shunt } from "../grid/grid.ts";

/**
 * Restates ZIP loads for a format that has only constant power and shunts. The constant-impedance part is
 * exactly a shunt; the constant-current part is right at the bus's stored voltage.
 */
export function foldLoads(grid: Grid, warnings: WarningTally): { loads: Load[]; shunts: Shunt[] } {
  const voltages = new Map(grid.buses.map(({ number, voltage }) => [number, voltage > 0 ? voltage : 1]));
  const shunts = [...grid.shunts];
  const loads = grid.loads.map(({ constantCurrent: current, constantImpedance: impedance, ...load }) => {
    const { bus, id, inService } = load;
    if (impedance?.mw || impedance?.mvar) {
      const [conductance, susceptance] = [impedance.mw / grid.baseMva, -impedance.mvar / grid.baseMva];
      shunts.push({ bus, id: `load ${id}`, inService, switched: false, conductance, susceptance });
    }
    if (!(current?.mw || current?.mvar)) return load;
    warnings.add("constant-current loads become constant power at the stored voltage", `bus ${bus}`);
    const voltage = voltages.get(bus) ?? 1;
    return { ...load, mw: load.mw + voltage * current.mw, mvar: load.mvar + voltage * current.mvar };
  });
  return { loads, shunts };
}
