import { useEffect, useRef } from "preact/hooks";
import type { Problem } from "../solve/messages.ts";

/** The run has at most one problem, so its control can point to this one id. */
export const PROBLEM_ID = "problem";

/** Shows the problem if it belongs to `control`, and brings it into view. */
export function ProblemNote({
  problem,
  control,
}: {
  problem: Problem | undefined;
  control?: Problem["control"];
}) {
  const note = useRef<HTMLParagraphElement>(null);
  useEffect(() => {
    note.current?.scrollIntoView({ block: "nearest" });
  }, [problem]);
  if (!problem || problem.control !== control) return null;
  return (
    <p id={PROBLEM_ID} class="problem" role="alert" ref={note}>
      {problem.message}
    </p>
  );
}
