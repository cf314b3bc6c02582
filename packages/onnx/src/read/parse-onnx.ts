import { NetworkBuilder } from "@nadir/nn/internal";
import { decodeModel } from "../format/decode-model.ts";
import { dataTypes, type ModelMessage, type NodeMessage, type TensorMessage } from "../format/messages.ts";
import { Attributes } from "./attributes.ts";
import { type OpenExternal, openFromMemory } from "./external-data.ts";
import { inlineFunctions } from "./inline-functions.ts";
import type { Operation, OperatorDefinition } from "./operators/definition.ts";
import { operators } from "./operators/registry.ts";
import { quote, refuse, within } from "./refusal.ts";
import { checkShape, sizeOf } from "./shape.ts";
import { describeInput, describeOutput, type OnnxNetwork } from "./signature.ts";
import { nodePlace, sortNodes } from "./sort-nodes.ts";
import { elementLimit, type Tensor, TensorAlgebra } from "./tensor-algebra.ts";
import { TensorReader } from "./tensor-reader.ts";

/** Broadcasting followed other rules before this version. */
const oldestOpset = 7;

/** The name of an ONNX file, and the files that it refers to. */
export interface ParseOnnxOptions {
  /** The name that error messages give the file. */
  readonly file?: string | undefined;
  /** The contents of the model's external-data files, by the locations that it gives them. */
  readonly externalData?: Readonly<Record<string, Uint8Array>> | undefined;
}

/**
 * Reads an ONNX model as a function of one sample. Its inputs, and likewise its outputs, are flattened
 * row by row and joined in the file's order. The network keeps no reference to `bytes`.
 */
export function parseOnnx(
  bytes: Uint8Array,
  { file, externalData = {} }: ParseOnnxOptions = {},
): OnnxNetwork {
  return parseModel(bytes, file, openFromMemory(externalData));
}

export function parseModel(
  bytes: Uint8Array,
  file: string | undefined,
  openExternal: OpenExternal,
): OnnxNetwork {
  return within(file, undefined, () => lowerModel(decodeModel(bytes), new TensorReader(openExternal)));
}

function lowerModel(
  { graph, opset, metadata, functions = [] }: ModelMessage,
  reader: TensorReader,
): OnnxNetwork {
  const nodes = inlineFunctions(graph.nodes, functions);
  // First, because an unsupported operator explains whatever else is unusual in a file.
  for (const node of nodes) at(nodePlace(node), () => definitionOf(node));
  if (opset === undefined) refuse("the file is truncated or incomplete: it names no operator set");
  if (opset < oldestOpset) refuse(`opset ${opset} is too old; export with opset ${oldestOpset} or later`);
  const sorted = sortNodes(nodes);

  const tensors = new Map<string, Tensor>();
  for (const message of graph.initializers) {
    at(`tensor ${quote(message.name)}`, () => define(tensors, message.name, reader.read(message)));
  }

  // Older exporters list the weights among the inputs.
  const inputs = graph.inputs
    .filter(({ name }) => !tensors.has(name))
    .map((input) => at(`input ${quote(input.name)}`, () => describeInput(input)));
  if (inputs.length === 0) refuse("the graph has no inputs");
  if (graph.outputs.length === 0) refuse("the graph has no outputs");
  const inputCount = inputs.reduce((total, { shape }) => total + sizeOf(shape), 0);
  if (inputCount > elementLimit) refuse(`${inputCount} inputs are more than the limit of ${elementLimit}`);

  const builder = new NetworkBuilder(inputCount);
  const algebra = new TensorAlgebra(builder);
  let offset = 0;
  for (const { name, shape, type } of inputs) {
    at(`input ${quote(name)}`, () => {
      const { data } = algebra.view(
        { shape: [inputCount], data: builder.input },
        [sizeOf(shape)],
        [1],
        offset,
      );
      define(tensors, name, { shape, data, dataType: dataTypes[type] });
    });
    offset += sizeOf(shape);
  }
  const context = { algebra, opset, readTensor: (message: TensorMessage) => reader.read(message) };
  const counts: Record<string, number> = {};
  for (const node of sorted) {
    at(nodePlace(node), () => lowerNode(node, tensors, context));
    counts[node.operator] = (counts[node.operator] ?? 0) + 1;
  }

  const outputs = graph.outputs.map((output) =>
    at(`output ${quote(output.name)}`, () => describeOutput(output, lookUp(tensors, output.name))),
  );
  const parts = outputs.map(({ name, shape }) => ({
    shape: [sizeOf(shape)],
    data: lookUp(tensors, name).data,
  }));
  const output = at("outputs", () => algebra.node(algebra.concatenate(parts, 0), inputCount));
  return {
    ...builder.build(output, Object.fromEntries(metadata)),
    inputs,
    outputs,
    opset,
    operators: counts,
  };
}

function at<Result>(place: string, read: () => Result): Result {
  return within(undefined, place, read);
}

function definitionOf({ domain, operator }: NodeMessage): OperatorDefinition {
  const name = domain === "" ? operator : `${domain}.${operator}`;
  return operators.get(name) ?? refuse(`the operator ${quote(name)} is not supported`);
}

function lowerNode(
  node: NodeMessage,
  tensors: Map<string, Tensor>,
  context: Pick<Operation, "algebra" | "opset" | "readTensor">,
): void {
  const { arity, lower } = definitionOf(node);
  const [fewest, most] = arity;
  // An empty name stands for an optional input or output that is left out.
  const names = node.inputs.slice(0, node.inputs.findLastIndex((name) => name !== "") + 1);
  if (names.length < fewest || names.length > most) {
    const expected = most === Infinity ? `${fewest} or more` : [...new Set(arity)].join(" to ");
    refuse(`${node.operator} takes ${expected} inputs, not ${names.length}`);
  }
  const isOptional = (position: number): boolean => position >= fewest && most !== Infinity;
  const inputs = names.map((name, position) =>
    name === "" && isOptional(position) ? undefined : lookUp(tensors, name),
  ) as Tensor[];
  const { outputs } = node;
  const attributes = new Attributes(node.attributes);
  const results = [lower({ ...context, inputs, attributes, outputCount: outputs.length })].flat();
  results.forEach(({ shape, data, dataType = inputs[0]?.dataType }, position) => {
    checkShape(shape);
    if (outputs[position]) define(tensors, outputs[position], { shape, data, dataType });
  });
}

function lookUp(tensors: Map<string, Tensor>, name: string): Tensor {
  return tensors.get(name) ?? refuse(`nothing in the graph defines ${quote(name)}`);
}

function define(tensors: Map<string, Tensor>, name: string, tensor: Tensor): void {
  if (tensors.has(name)) refuse(`${quote(name)} is defined twice`);
  tensors.set(name, tensor);
}
