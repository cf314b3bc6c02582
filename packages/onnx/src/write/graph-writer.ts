import type { Precision } from "@nadir/nn";
import type { WeightMatrix } from "@nadir/nn/internal";
import { encodeModel } from "../format/encode-model.ts";
import { type AttributeValue, dataTypes, type GraphMessage, type TensorMessage } from "../format/messages.ts";
import { type ExternalWeights, floatBytes } from "./external-weights.ts";

const opset = 13;

/** Where dense weights go: into the model, to inputs of the graph, or to external data. */
export type WeightPlacement = "inline" | "inputs" | ExternalWeights;

/** Assembles an ONNX graph of one float type. Its methods return the name of the value that they add. */
export class GraphWriter {
  readonly precision: Precision;
  /** With `weights: "inputs"`, the matrix that each run must feed to each of these inputs. */
  readonly weightInputs = new Map<string, WeightMatrix>();
  readonly #weights: WeightPlacement;
  readonly #graph: GraphMessage = { nodes: [], initializers: [], inputs: [], outputs: [] };
  readonly #matrices = new Map<WeightMatrix, string>();

  constructor({
    precision,
    weights = "inline",
  }: { precision: Precision; weights?: WeightPlacement | undefined }) {
    this.precision = precision;
    this.#weights = weights;
  }

  get weightsAreInputs(): boolean {
    return this.#weights === "inputs";
  }

  input(name: string, shape: (number | string)[]): string {
    this.#graph.inputs.push({ name, dataType: dataTypes[this.precision], shape });
    return name;
  }

  output(name: string, value: string, shape: (number | string)[]): string {
    this.#graph.outputs.push({ name, dataType: dataTypes[this.precision], shape });
    return this.node("Identity", [value], {}, name);
  }

  node(
    operator: string,
    inputs: string[],
    attributes: Record<string, AttributeValue> = {},
    output?: string,
  ): string {
    const name = `${operator}_${this.#graph.nodes.length}`;
    const outputs = [output ?? `${name}_output`];
    this.#graph.nodes.push({
      name,
      operator,
      domain: "",
      inputs,
      outputs,
      attributes: new Map(Object.entries(attributes)),
    });
    return outputs[0];
  }

  floats(shape: number[], values: Float32Array | Float64Array): string {
    return this.#initializer({
      dataType: dataTypes[this.precision],
      shape,
      bytes: floatBytes(values, this.precision),
    });
  }

  integers(shape: number[], values: ArrayLike<number>): string {
    return this.#initializer({ dataType: dataTypes.int64, shape, numbers: Array.from(values) });
  }

  /** Stored once, however many layers share it. */
  weights(matrix: WeightMatrix): string {
    const name = this.#matrices.get(matrix) ?? this.#place(matrix);
    this.#matrices.set(matrix, name);
    return name;
  }

  encode(metadata: Readonly<Record<string, string>> = {}): Uint8Array {
    return encodeModel({ graph: this.#graph, opset, metadata: new Map(Object.entries(metadata)) });
  }

  #place(matrix: WeightMatrix): string {
    const shape = [matrix.rows, matrix.columns];
    if (this.#weights === "inline") return this.floats(shape, matrix.values);
    if (this.#weights === "inputs") {
      const name = `weights_${this.weightInputs.size}`;
      this.weightInputs.set(name, matrix);
      return this.input(name, shape);
    }
    const place = this.#weights.add(matrix, this.precision);
    const external = new Map(Object.entries(place).map(([key, value]) => [key, `${value}`]));
    return this.#initializer({ dataType: dataTypes[this.precision], shape, external });
  }

  #initializer(tensor: Omit<TensorMessage, "name">): string {
    const name = `constant_${this.#graph.initializers.length}`;
    this.#graph.initializers.push({ name, ...tensor });
    return name;
  }
}
