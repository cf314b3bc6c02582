import type { Precision } from "@nadir/nn";
import type { WeightMatrix } from "@nadir/nn/internal";
import type { ExternalData, Runtime, Session, Tensors } from "../runtime/runtime.ts";
import { floatBytes, inPrecision } from "../write/external-weights.ts";
import { GraphWriter } from "../write/graph-writer.ts";

export interface GraphSettings {
  readonly runtime: Runtime;
  readonly device: string;
  readonly precision: Precision;
  readonly threads: number;
  /** Feeds the host's weights to each run, so that the runtime neither copies nor repacks them up front. */
  readonly lendWeights: boolean;
}

/** A session for the graph that `write` assembles. Its caller never feeds the weights. */
export async function openGraph(
  { runtime, device, precision, threads, lendWeights }: GraphSettings,
  write: (writer: GraphWriter) => void,
): Promise<Session> {
  const externalData: ExternalData[] = [];
  const add = ({ values }: WeightMatrix) => {
    const part = { path: `weights_${externalData.length}`, data: floatBytes(values, precision) };
    externalData.push(part);
    return { location: part.path, offset: 0, length: part.data.length };
  };
  const writer = new GraphWriter({ precision, weights: lendWeights ? "inputs" : { add } });
  write(writer);
  const session = await runtime.createSession(writer.encode(), {
    device,
    threads,
    externalData,
    fuse: lendWeights,
  });
  if (!lendWeights) return session;

  const weights: Tensors = {};
  for (const [name, { values, rows, columns }] of writer.weightInputs) {
    weights[name] = runtime.tensor(inPrecision(values, precision), [rows, columns]);
  }
  return { run: (feeds) => session.run({ ...feeds, ...weights }), release: () => session.release() };
}
