import type { Admittance, Branch } from "./grid.ts";
import { GridError } from "./grid-error.ts";
import { describeBranch } from "./identify.ts";

/** The current into one end of a branch is `self`·V(that end) + `mutual`·V(the other end). */
export interface EndAdmittances {
  readonly self: Admittance;
  readonly mutual: Admittance;
}

/** A branch's four entries in the bus admittance matrix. */
export function branchAdmittances(branch: Branch): { from: EndAdmittances; to: EndAdmittances } {
  const { resistance, reactance, charging, ratio, shift, fromShunt, toShunt } = branch;
  const squaredImpedance = resistance ** 2 + reactance ** 2;
  if (squaredImpedance === 0) {
    throw new GridError({
      reason: `${describeBranch(branch)} has no impedance; give it a small reactance or merge its buses`,
    });
  }
  const conductance = resistance / squaredImpedance;
  const susceptance = -reactance / squaredImpedance;
  const self = (shunt: Admittance, scale: number): Admittance => ({
    conductance: conductance * scale + shunt.conductance,
    susceptance: (susceptance + charging / 2) * scale + shunt.susceptance,
  });
  // −y·exp(j·angle) / ratio
  const mutual = (angle: number): Admittance => ({
    conductance: (susceptance * Math.sin(angle) - conductance * Math.cos(angle)) / ratio,
    susceptance: -(susceptance * Math.cos(angle) + conductance * Math.sin(angle)) / ratio,
  });
  return {
    from: { self: self(fromShunt, 1 / ratio ** 2), mutual: mutual(shift) },
    to: { self: self(toShunt, 1), mutual: mutual(-shift) },
  };
}
