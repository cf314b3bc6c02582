import { formatTable } from "@nadir/files/table";
import type { TrainingData } from "@nadir/nn";
import type { Island } from "./design-island.ts";

/** The samples as a CSV, to 0.01 MW and 0.0001 Hz. */
export function formatSimulations(
  { units, loads, buses }: Island,
  { inputs, targets }: TrainingData,
): string {
  const columns = [
    ...["pg", "qg"].flatMap((prefix) => units.map(({ bus, id }) => `${prefix}_${bus}_${id}`)),
    ...loads.map(({ bus }) => `pd_${bus}_1`),
    ...buses.map(({ number }) => `fmin_${number}`),
  ];
  const round = (values: ArrayLike<number>, decimals: number) =>
    Array.from(values, (value) => Number(value.toFixed(decimals)));
  const rows = inputs.map((input, row) => [...round(input, 2), ...round(targets[row], 4)]);
  return formatTable({ columns, rows });
}
