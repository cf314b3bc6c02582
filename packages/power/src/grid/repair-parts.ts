import type { WarningTally } from "@nadir/files/internal";
import type { Branch, Range } from "./grid.ts";
import { describeBranch, describeUnit } from "./identify.ts";
import type { GridParts } from "./parts-in-service.ts";

/** In per unit: the reactance below which PSS/E, by default, takes a line for a jumper. */
const JUMPER_REACTANCE = 1e-4;

/**
 * Swaps reversed limits and gives jumpers a reactance. A sound part stays the same object.
 * Reversed MW limits are left for the OPF to refuse, since a guess there would decide the dispatch.
 */
export function repairParts(parts: GridParts, warnings: WarningTally): GridParts {
  const inOrder = <Key extends string, Part extends { readonly [key in Key]?: Range }>(
    part: Part,
    key: Key,
    quantity: string,
    describe: (part: Part) => string,
  ): Part => {
    const range: Range | undefined = part[key];
    if (!range || range.min <= range.max) return part;
    warnings.add(`reversed ${quantity} limits are swapped`, describe(part));
    return { ...part, [key]: { min: range.max, max: range.min } };
  };
  const withImpedance = (branch: Branch): Branch => {
    if (branch.resistance !== 0 || branch.reactance !== 0) return branch;
    warnings.add(
      `a branch with no impedance gets a reactance of ${JUMPER_REACTANCE} per unit`,
      describeBranch(branch),
    );
    return { ...branch, reactance: JUMPER_REACTANCE };
  };
  const describeBus = ({ number }: { number: number }): string => `bus ${number}`;
  return {
    ...parts,
    buses: parts.buses
      .map((bus) => inOrder(bus, "voltageLimits", "voltage", describeBus))
      .map((bus) => inOrder(bus, "emergencyVoltageLimits", "emergency voltage", describeBus)),
    generators: parts.generators.map((unit) => inOrder(unit, "mvarLimits", "Mvar", describeUnit)),
    branches: parts.branches.map((branch) =>
      inOrder(withImpedance(branch), "angleLimits", "angle", describeBranch),
    ),
  };
}
