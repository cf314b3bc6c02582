import type { Precision, WeightMatrix } from "@nadir/nn/graph";
import { encodeModel } from "../format/encode-model.ts";
import { type AttributeValue, dataTypes, type GraphMessage, type TensorMessage } from "../format/messages.ts";

const opset = 13;

/** The bytes of an initializer that the model names but does not hold. */
export interface ExternalData {
  readonly path: string;
  readonly data: Uint8Array;
}

export function floatArray(precision: Precision): Float32ArrayConstructor | Float64ArrayConstructor {
  return precision === "float32" ? Float32Array : Float64Array;
}

/** Assembles an ONNX graph of one float type. Its methods return the name of the value that they add. */
export class GraphWriter {
  readonly precision: Precision;
  readonly externalData: ExternalData[] = [];
  readonly #externalWeights: boolean;
  readonly #graph: GraphMessage = { nodes: [], initializers: [], inputs: [], outputs: [] };
  readonly #matrices = new Map<WeightMatrix, string>();

  /** With `externalWeights`, dense weights are not copied into the model but listed in `externalData`. */
  constructor({ precision, externalWeights = false }: { precision: Precision; externalWeights?: boolean }) {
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
    return this.#initializer({ dataType: dataTypes[this.precision], shape, bytes: this.#bytes(values) });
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
        ? this.#external(shape, this.#bytes(matrix.values))
        : this.floats(shape, matrix.values));
    this.#matrices.set(matrix, name);
    return name;
  }

  encode(metadata: Readonly<Record<string, string>> = {}): Uint8Array {
    return encodeModel({ graph: this.#graph, opset, metadata: new Map(Object.entries(metadata)) });
  }

  #external(shape: number[], data: Uint8Array): string {
    const path = `weights_${this.externalData.length}`;
    this.externalData.push({ path, data });
    const external = new Map(Object.entries({ location: path, offset: "0", length: `${data.length}` }));
    return this.#initializer({ dataType: dataTypes[this.precision], shape, external });
  }

  #initializer(tensor: Omit<TensorMessage, "name">): string {
    const name = `constant_${this.#graph.initializers.length}`;
    this.#graph.initializers.push({ name, ...tensor });
    return name;
  }

  #bytes(values: Float32Array | Float64Array): Uint8Array {
    const type = floatArray(this.precision);
    const { buffer, byteOffset, byteLength } = values instanceof type ? values : new type(values);
    return new Uint8Array(buffer, byteOffset, byteLength);
  }
}
