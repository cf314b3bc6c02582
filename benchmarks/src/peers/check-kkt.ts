import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { compilePeer } from "./compile-peer.ts";

/** In the file's order, with duals signed as AMPL signs them. */
export interface ClaimedOptimum {
  readonly objective: number;
  readonly x: readonly number[];
  readonly rowDuals: readonly number[];
  readonly variableDuals: readonly number[];
}

/** Ipopt's default for the unscaled violation and complementarity. */
export const KKT_TOLERANCE = 1e-4;

/** Gives a function that says how a claim fails the KKT conditions, or undefined if it meets them. */
export function kktChecker(): (nlPath: string, claim: ClaimedOptimum) => string | undefined {
  const executable = join(compilePeer("kkt", [["-o", "check-kkt"]]), "check-kkt");
  return (nlPath, claim) => {
    const input = [claim.x, claim.rowDuals, claim.variableDuals].flat().join("\n");
    const child = spawnSync(executable, [nlPath], { input, encoding: "utf8" });
    if (child.status !== 0)
      return child.stderr.trim() || `the check ended with ${child.signal ?? child.status}`;
    const { objective, ...residuals }: Record<string, number> = JSON.parse(child.stdout);
    const errors = {
      ...residuals,
      objective: Math.abs(objective - claim.objective) / Math.max(1, Math.abs(objective)),
    };
    const faults = Object.entries(errors).filter(([, error]) => !(error <= KKT_TOLERANCE));
    return faults.map(([name, error]) => `${name} error ${error.toExponential(1)}`).join(", ") || undefined;
  };
}
