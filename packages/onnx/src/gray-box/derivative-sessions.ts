import type { Network } from "@nadir/nn";
import type { NetworkEvaluator, Precision, WeightMatrix } from "@nadir/nn/graph";
import type { ExternalData, Runtime, RuntimeTensor, Session, Tensors } from "../runtime/runtime.ts";
import { floatArray, floatBytes } from "../write/external-weights.ts";
import { GraphWriter } from "../write/graph-writer.ts";
import { type CurvatureTerm, curvatureTerms, curvedNodes } from "./curvature-terms.ts";
import { names, writeHessianGraph, writeTangentGraph } from "./derivative-graphs.ts";

export interface DerivativeSettings {
  readonly runtime: Runtime;
  readonly device: string;
  readonly precision: Precision;
  readonly threads: number;
}

/** The derivative graphs on a runtime, and the tensors that pass between the host and them. */
export class DerivativeSessions {
  /** The time that the runtime took to take in the weights. */
  loadSeconds = 0;
  readonly #network: Network;
  readonly #terms: readonly CurvatureTerm[];
  readonly #settings: DerivativeSettings;
  readonly #tangentFeeds: Tensors = {};
  readonly #hessianFeeds: Tensors = {};
  #tangentSession: Session | undefined;
  #hessianSession: Session | undefined;

  constructor(network: Network, settings: DerivativeSettings) {
    this.#network = network;
    this.#terms = curvatureTerms(network);
    this.#settings = settings;
  }

  async open(varying: readonly number[]): Promise<void> {
    const { runtime, device, precision, threads } = this.#settings;
    const externalData: ExternalData[] = [];
    const add = ({ values }: WeightMatrix) => {
      const part = { path: `weights_${externalData.length}`, data: floatBytes(values, precision) };
      externalData.push(part);
      return { location: part.path, offset: 0, length: part.data.length };
    };
    const tangentGraph = new GraphWriter({ precision, externalWeights: { add } });
    writeTangentGraph(tangentGraph, this.#network, varying, this.#terms);
    const model = tangentGraph.encode();
    const started = performance.now();
    this.#tangentSession = await runtime.createSession(model, {
      device,
      threads,
      externalData,
    });
    this.loadSeconds = (performance.now() - started) / 1000;

    if (this.#terms.length === 0) return;
    const hessianGraph = new GraphWriter({ precision });
    writeHessianGraph(hessianGraph, this.#network, varying.length, this.#terms);
    this.#hessianSession = await runtime.createSession(hessianGraph.encode(), {
      device,
      threads,
      externalData: [],
    });
  }

  /** After the evaluator's forward sweep, returns Jᵀ, and keeps the inner tangents for `hessian`. */
  async tangents(evaluator: NetworkEvaluator): Promise<RuntimeTensor["data"]> {
    if (!this.#tangentSession) throw new Error("the gray box has been released");
    const feeds = this.#tangentFeeds;
    for (const { node, left, right } of this.#terms) {
      if (this.#network.nodes[node].kind === "elementwise") {
        evaluator.slopes(node, this.#feed(feeds, names.slope(node), node));
      } else {
        for (const side of [left, right])
          this.#feed(feeds, names.value(side), side).set(evaluator.values[side]);
      }
    }
    const outputs = await this.#tangentSession.run(feeds);
    for (const name of curvedNodes(this.#terms).map(names.tangent)) this.#hessianFeeds[name] = outputs[name];
    return outputs[names.transposedJacobian].data;
  }

  /**
   * After `tangents` and the evaluator's adjoint sweep, returns a matrix whose symmetric part is the
   * Hessian, or nothing if the network is affine.
   */
  async hessian(evaluator: NetworkEvaluator): Promise<RuntimeTensor["data"] | undefined> {
    for (const { node } of this.#terms) {
      const target = this.#feed(this.#hessianFeeds, names.curvature(node), node);
      if (this.#network.nodes[node].kind === "elementwise") evaluator.curvatures(node, target);
      else target.set(evaluator.adjoints[node].map((adjoint) => 2 * adjoint));
    }
    return (await this.#hessianSession?.run(this.#hessianFeeds))?.[names.hessian].data;
  }

  async release(): Promise<void> {
    const sessions = [this.#tangentSession, this.#hessianSession];
    this.#tangentSession = undefined;
    this.#hessianSession = undefined;
    for (const session of sessions) await session?.release();
  }

  /** The memory of a graph input as long as `node`, made at its first use. */
  #feed(feeds: Tensors, name: string, node: number): RuntimeTensor["data"] {
    const { runtime, precision } = this.#settings;
    const { size } = this.#network.nodes[node];
    feeds[name] ??= runtime.tensor(new (floatArray(precision))(size), [size]);
    return feeds[name].data;
  }
}
