import { InputError } from "@nadir/files";
import type { Constraint } from "@nadir/model";
import type { Network } from "@nadir/nn";
import type { Embedding, EmbedOptions } from "@nadir/onnx";
import type { Contingency, Grid, Scopf } from "@nadir/power";
import { mapSurrogate, type SurrogateMapping, type SurrogateNames } from "../surrogate/map-surrogate.ts";
import { chooseFloor } from "./choose-floor.ts";

/** A network that predicts the lowest frequency after an outage, and how it enters the model. */
export interface Surrogate
  extends Pick<EmbedOptions, "formulation" | "device" | "kkt" | "threads">,
    SurrogateNames {
  readonly network: Network;
  /** The name that errors give for the network. */
  readonly file?: string | undefined;
  /** The contingency whose frequencies it predicts, by name. */
  readonly contingency?: string | undefined;
  /** The floor in Hz under every predicted frequency, the same for all surrogates. By default, 99% of the nominal. */
  readonly minFrequency?: number | undefined;
}

export interface MappedSurrogate extends SurrogateMapping, Pick<Surrogate, "network" | "file"> {}

/** The floor rows of all surrogates, with their outputs in the same order. */
export interface FrequencyFloor {
  readonly minFrequency: number;
  readonly embedding: Pick<Embedding, "outputs" | "predict" | "gap" | "loadSeconds" | "release">;
  readonly networks: readonly Pick<Surrogate, "network" | "file">[];
  /** @internal */
  readonly surrogates: readonly MappedSurrogate[];
  readonly rows: readonly {
    readonly bus: number;
    readonly contingency: string | undefined;
    readonly row: Constraint;
  }[];
}

export async function addFrequencyFloor(
  grid: Grid,
  { model, base, listed }: Scopf,
  surrogates: readonly Surrogate[],
): Promise<FrequencyFloor> {
  const minFrequency = chooseFloor(grid, surrogates[0].minFrequency);
  const mappings = surrogates.map((surrogate) => {
    const { network, file } = surrogate;
    const mapping = mapSurrogate(grid, base, surrogate);
    checkSurrogate(grid, surrogate, mapping, minFrequency, listed);
    return { network, file, ...mapping };
  });
  // Loaded here, so that a study without a surrogate does not pay for it.
  const { embed } = await import("@nadir/onnx");
  const embeddings: Embedding[] = [];
  const rows: FrequencyFloor["rows"][number][] = [];
  for (const [index, { network, contingency, formulation, device, kkt, threads }] of surrogates.entries()) {
    const embedding = await embed(model, network, mappings[index].inputs, {
      formulation,
      device,
      kkt,
      threads,
      name: `frequency${after(contingency)}`,
    });
    embeddings.push(embedding);
    for (const [output, { bus, contingency }] of mappings[index].outputs.entries()) {
      const name = (): string => `frequency floor at bus ${bus}${after(contingency)}`;
      rows.push({
        bus,
        contingency,
        row: model.constrain(embedding.outputs[output], { lower: minFrequency, name }),
      });
    }
  }
  return { minFrequency, embedding: join(embeddings), networks: mappings, surrogates: mappings, rows };
}

function after(contingency: string | undefined): string {
  return contingency === undefined ? "" : ` after ${contingency}`;
}

function checkSurrogate(
  grid: Grid,
  { file, minFrequency }: Surrogate,
  { outputs }: SurrogateMapping,
  floor: number,
  contingencies: readonly Contingency[],
): void {
  if (chooseFloor(grid, minFrequency) !== floor) {
    throw new InputError({
      file,
      reason: `all surrogates need the same floor, and the first has ${floor} Hz`,
    });
  }
  const known = new Set(contingencies.map(({ name }) => name));
  for (const { contingency } of outputs) {
    if (contingency === undefined || known.has(contingency)) continue;
    throw new InputError({ file, reason: `there is no contingency named ${JSON.stringify(contingency)}` });
  }
}

function join(embeddings: readonly Embedding[]): FrequencyFloor["embedding"] {
  return {
    outputs: embeddings.flatMap(({ outputs }) => outputs),
    loadSeconds: embeddings.reduce((total, { loadSeconds }) => total + loadSeconds, 0),
    predict: (result) =>
      Float64Array.from(embeddings.flatMap((embedding) => Array.from(embedding.predict(result)))),
    gap: (result) => embeddings.reduce((most, embedding) => Math.max(most, embedding.gap(result)), 0),
    async release() {
      for (const embedding of embeddings) await embedding.release();
    },
  };
}
