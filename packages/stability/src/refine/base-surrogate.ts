import { forward, type Network } from "@nadir/nn";
import type { Contingency } from "@nadir/power";
import type { MappedSurrogate } from "../floor/frequency-floor.ts";

/** The part of a given surrogate that predicts one contingency, as a base on which to add a correction. */
export interface BaseSurrogate {
  readonly network: Network;
  /** The position in the standard layout of each of its inputs. */
  readonly columns: readonly number[];
  readonly outputs: readonly { readonly index: number; readonly bus: number }[];
}

/** Undefined if several surrogates share the contingency, or if one reads what is not a standard input, such as a voltage. */
export function baseSurrogate(
  surrogates: readonly MappedSurrogate[],
  { name }: Contingency,
  columns: ReadonlyMap<string, number>,
): BaseSurrogate | undefined {
  const bases = surrogates
    .map(({ network, names, outputs }) => ({
      network,
      columns: names.map((input) => columns.get(input) ?? -1),
      outputs: outputs.flatMap(({ bus, contingency = name }, index) =>
        contingency === name ? [{ index, bus }] : [],
      ),
    }))
    .filter(({ outputs }) => outputs.length > 0);
  return bases.length === 1 && !bases[0].columns.includes(-1) ? bases[0] : undefined;
}

export function predictLowest(
  { network, columns, outputs }: BaseSurrogate,
  inputs: readonly number[],
): number {
  const frequencies = forward(
    network,
    columns.map((column) => inputs[column]),
  );
  return outputs.reduce((least, { index }) => Math.min(least, frequencies[index]), Number.POSITIVE_INFINITY);
}
