import type { Precision, WeightMatrix } from "@nadir/nn/graph";
import { encodeModel } from "../format/encode-model.ts";
import { type AttributeValue, dataTypes, type GraphMessage, type TensorMessage } from "../format/messages.ts";
import { type ExternalWeights, floatBytes } from "./external-weights.ts";

const opset = 13;

/** Assembles an ONNX graph of one float type. Its methods return the name of the value that they add. */
export class GraphWriter {
  readonly precision: Precision;
  readonly #externalWeights: ExternalWeights | undefined;
  readonly #graph: GraphMessage = { nodes: [], initializers: [], inputs: [], outputs: [] };
  readonly #matrices = new Map<WeightMatrix, string>();

  /** With `externalWeights`, dense weights are not copied into the model. */
  constructor({
    precision,
    externalWeights,
  }: { precision: Precision; externalWeights?: ExternalWeights | undefined }) {
    this.precision = precision;
    this.#externalWeights = externalWeights;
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
    const shape = [matrix.rows, matrix.columns];
    const name =
      this.#matrices.get(matrix) ??
      (this.#externalWeights
        ? this.#external(shape, this.#externalWeights.add(matrix, this.precision))
        : this.floats(shape, matrix.values));
    this.#matrices.set(matrix, name);
    return name;
  }

  encode(metadata: Readonly<Record<string, string>> = {}): Uint8Array {
    return encodeModel({ graph: this.#graph, opset, metadata: new Map(Object.entries(metadata)) });
  }

  #external(shape: number[], place: ReturnType<ExternalWeights["add"]>): string {
    const external = new Map(Object.entries(place).map(([key, value]) => [key, `${value}`]));
    return this.#initializer({ dataType: dataTypes[this.precision], shape, external });
  }

  #initializer(tensor: Omit<TensorMessage, "name">): string {
    const name = `constant_${this.#graph.initializers.length}`;
    this.#graph.initializers.push({ name, ...tensor });
    return name;
  }
}
