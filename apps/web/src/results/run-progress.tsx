import type { ScopfProgress } from "@nadir/power";
import type { Run } from "../solve/run-state.ts";

/** How far the run has come: its simulations, or its rounds of solving and checking outages. */
export function RunProgress({ run: { progress, rounds } }: { run: Run }) {
  const checks = rounds?.stage === "screening" ? { done: rounds.checked, total: rounds.total } : undefined;
  const share = progress ?? checks;
  return (
    <>
      <progress aria-label="Progress" max={share?.total} {...(share && { value: share.done })} />
      {rounds && <p class="hint rounds">{describeRounds(rounds)}</p>}
    </>
  );
}

function describeRounds({ round, stage, iteration, checked, violated, total }: ScopfProgress): string {
  const count = (value: number): string => value.toLocaleString("en");
  const outages = `${count(checked)} of ${count(total)} outages checked, ${count(violated)} violated`;
  if (stage === "screening") return `Round ${round}: ${outages}`;
  return `Round ${round}, iteration ${iteration}${total > 0 ? `. Before it: ${outages}` : ""}`;
}
