import { InputError } from "@nadir/files";
import { mul, type Operand } from "@nadir/model";
import type { Network } from "@nadir/nn";
import type { Grid, Load, Scopf } from "@nadir/power";
import { checkSurrogateFits, columnNames, surrogateLayout } from "./surrogate-layout.ts";

/** What a network's inputs and outputs are, such as `pg_23_5` and `fmin_7`. */
export interface SurrogateNames {
  readonly inputs?: readonly string[] | undefined;
  readonly outputs?: readonly string[] | undefined;
}

interface NamedNetwork extends SurrogateNames {
  readonly network: Pick<Network, "inputCount" | "outputCount" | "metadata">;
  readonly file?: string | undefined;
}

const INPUT_FORM = /^(pg|qg|pd|qd|vm|va)_\d/i;
const OUTPUT_FORM = /^fmin_\d/i;

/**
 * The operand for each input and the bus of each output. Names come from the caller, else from the
 * network's metadata if they are grid quantities there, else from the standard layout.
 */
export function mapSurrogate(
  grid: Grid,
  base: Scopf["base"],
  surrogate: NamedNetwork,
): { inputs: Operand[]; buses: number[] } {
  const { network, file } = surrogate;
  const layout = surrogateLayout(grid);
  const inputs = surrogate.inputs ?? recordedNames(network.metadata["nadir.input_names"], INPUT_FORM);
  const outputs = surrogate.outputs ?? recordedNames(network.metadata["nadir.output_names"], OUTPUT_FORM);
  if (!inputs && !outputs) checkSurrogateFits(layout, network, file);
  const standard = columnNames(layout);

  function lookUp<Value>(
    kind: "input" | "output",
    names: readonly string[],
    known: ReadonlyMap<string, Value>,
  ): Value[] {
    const count = network[`${kind}Count`];
    if (names.length !== count) {
      throw new InputError({
        file,
        reason: `the surrogate has ${count} ${kind}s, but there are ${names.length} ${kind} names`,
      });
    }
    return names.map((name, index) => {
      const value =
        known.get(name.trim()) ?? known.get(name.trim().toLowerCase()) ?? known.get(upperCaseId(name.trim()));
      if (value !== undefined) return value;
      throw new InputError({
        file,
        place: `${kind} ${index + 1}`,
        reason: `the grid has no quantity ${JSON.stringify(name)}`,
      });
    });
  }
  return {
    inputs: lookUp("input", inputs ?? standard.inputs, gridQuantities(grid, base)),
    buses: lookUp(
      "output",
      outputs ?? standard.outputs,
      new Map(layout.buses.map((bus) => [`fmin_${bus}`, bus])),
    ),
  };
}

function upperCaseId(name: string): string {
  return name.slice(0, 3).toLowerCase() + name.slice(3).toUpperCase();
}

function recordedNames(recorded: string | undefined, form: RegExp): string[] | undefined {
  try {
    const names = (JSON.parse(recorded ?? "[]") as unknown[]).map(String);
    return names.some((name) => form.test(name)) ? names : undefined;
  } catch {
    // Another tool's metadata under the same key says nothing about this grid.
    return undefined;
  }
}

/** Before any outage, in MW, Mvar, per unit and degrees. Loads are constants, and what is out of service is 0. */
function gridQuantities(grid: Grid, { topology, units, voltages }: Scopf["base"]): Map<string, Operand> {
  const quantities = new Map<string, Operand>();
  for (const { bus, id } of grid.generators) quantities.set(`pg_${bus}_${id}`, 0).set(`qg_${bus}_${id}`, 0);
  for (const { bus, id } of grid.loads) quantities.set(`pd_${bus}_${id}`, 0).set(`qd_${bus}_${id}`, 0);
  for (const { generator, active, reactive } of units) {
    quantities.set(`pg_${generator.bus}_${generator.id}`, mul(topology.baseMva, active));
    quantities.set(`qg_${generator.bus}_${generator.id}`, mul(topology.baseMva, reactive));
  }
  for (const load of topology.loads) {
    quantities.set(`pd_${load.bus}_${load.id}`, nominal(load, "mw"));
    quantities.set(`qd_${load.bus}_${load.id}`, nominal(load, "mvar"));
  }
  for (const [index, { number }] of topology.buses.entries()) {
    quantities.set(`vm_${number}`, voltages.magnitudes[index]);
    quantities.set(`va_${number}`, mul(180 / Math.PI, voltages.angles[index]));
  }
  return quantities;
}

function nominal(load: Load, part: "mw" | "mvar"): number {
  return load[part] + (load.constantCurrent?.[part] ?? 0) + (load.constantImpedance?.[part] ?? 0);
}
