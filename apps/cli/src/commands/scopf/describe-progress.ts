import type { ScopfProgress } from "@nadir/power";
import { count, fixed } from "../../print/format.ts";

export function describeProgress({
  round,
  stage,
  iteration,
  checked,
  violated,
  total,
}: ScopfProgress): string {
  const found = `${fixed(checked, 0)} of ${count(total, "outage")} checked, ${fixed(violated, 0)} violated`;
  if (stage === "screening") return `round ${round}, ${found}`;
  return `round ${round}, iteration ${iteration}${total > 0 ? `; ${found}` : ""}`;
}
