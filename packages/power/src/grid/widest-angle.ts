import type { EndAdmittances } from "./branch-admittances.ts";

/**
 * The widest angle across a branch, up to whole turns, at which the power into one end can stay within `rating`.
 *
 * |S| = |self|·v·|V − U|, where V is that end's voltage and U = −V(other end)·mutual/self.
 * If V and U are δ apart, |V − U| ≥ v·sin δ up to a right angle, and ≥ v beyond it.
 */
export function widestAngle({ self, mutual }: EndAdmittances, rating: number, leastVoltage: number): number {
  const sine = rating / (Math.hypot(self.conductance, self.susceptance) * leastVoltage ** 2);
  if (!(leastVoltage > 0 && sine < 1)) return Number.POSITIVE_INFINITY;
  const turn = Math.atan2(
    mutual.conductance * self.susceptance - mutual.susceptance * self.conductance,
    -mutual.conductance * self.conductance - mutual.susceptance * self.susceptance,
  );
  return Math.asin(sine) + Math.abs(turn);
}
