import type { Constraint } from "@nadir/model";
import type { Network } from "@nadir/nn";
import type { Embedding, EmbedOptions } from "@nadir/onnx";
import { buildScopf, type Grid, type Scopf, type ScopfOptions } from "@nadir/power";
import { checkSurrogateFits, surrogateInputs, surrogateLayout } from "./surrogate-layout.ts";

const DEFAULT_MIN_FREQUENCY = 59.4;

export interface Surrogate extends Pick<EmbedOptions, "formulation" | "device" | "kkt"> {
  readonly network: Network;
  /** The name that errors give for the network. */
  readonly file?: string | undefined;
  /** The floor in Hz under every predicted frequency. The default is 59.4. */
  readonly minFrequency?: number | undefined;
}

export interface StudyOptions extends ScopfOptions {
  readonly surrogate?: Surrogate | undefined;
}

export interface FrequencyFloor {
  readonly minFrequency: number;
  readonly embedding: Embedding;
  readonly rows: readonly { readonly bus: number; readonly row: Constraint }[];
}

export interface Study {
  readonly scopf: Scopf;
  readonly floor: FrequencyFloor | undefined;
  /** `load` is the time taken to bring the weights into a runtime, and `build` all the rest. */
  readonly seconds: { readonly load: number; readonly build: number };
  /** Frees the runtime's copy of the weights. The study cannot be solved afterwards. */
  release(): Promise<void>;
}

/** The SCOPF of a grid, with a floor under each frequency that the surrogate predicts from the dispatch. */
export async function buildStudy(grid: Grid, { surrogate, ...options }: StudyOptions = {}): Promise<Study> {
  const started = performance.now();
  const scopf = buildScopf(grid, options);
  const floor = surrogate && (await addFrequencyFloor(grid, scopf, surrogate));
  const load = floor?.embedding.loadSeconds ?? 0;
  const build = (performance.now() - started) / 1000 - load;
  return { scopf, floor, seconds: { load, build }, release: async () => floor?.embedding.release() };
}

async function addFrequencyFloor(
  grid: Grid,
  { model, base }: Scopf,
  { network, file, minFrequency = DEFAULT_MIN_FREQUENCY, ...options }: Surrogate,
): Promise<FrequencyFloor> {
  const layout = surrogateLayout(grid);
  checkSurrogateFits(layout, network, file);
  // Loaded here, so that a study without a surrogate does not pay for it.
  const { embed } = await import("@nadir/onnx");
  const inputs = surrogateInputs(layout, base);
  const embedding = await embed(model, network, inputs, { ...options, name: "frequency" });
  const rows = layout.buses.map((bus, index) => ({
    bus,
    row: model.constrain(embedding.outputs[index], {
      lower: minFrequency,
      name: () => `frequency floor at bus ${bus}`,
    }),
  }));
  return { minFrequency, embedding, rows };
}
