import type { NonFinite } from "@nadir/ad";
import type { Structure } from "../model/structure.ts";

const MOST_ARGUMENTS_SHOWN = 4;

/** Words the origin of a NaN or an infinity with the model's own names. */
export function explainNonFinite({ allConstraints }: Structure, fault: NonFinite): string {
  const owner = fault.row === "objective" ? "the objective" : allConstraints[fault.row].description;
  const shown = fault.arguments.length > MOST_ARGUMENTS_SHOWN ? "…" : fault.arguments.join(", ");
  return `the ${fault.part} of ${fault.operation}(${shown}) in ${owner} is not finite`;
}
