import { InputError } from "@nadir/files";
import type { Network } from "@nadir/nn";
import { NetworkBuilder } from "@nadir/nn/graph";
import { decodeModel } from "../format/decode-model.ts";
import type { NodeMessage, TensorMessage, ValueMessage } from "../format/messages.ts";
import { Attributes } from "./attributes.ts";
import { readConstant, readPrecision } from "./constant.ts";
import { type OpenExternal, openFromMemory } from "./external-data.ts";
import type { Operation, OperatorDefinition } from "./operators/definition.ts";
import { operators } from "./operators/registry.ts";
import { quote, refuse, within } from "./refusal.ts";
import { checkShape, formatShape, type Shape, sizeOf } from "./shape.ts";
import { nodePlace, sortNodes } from "./sort-nodes.ts";
import { elementLimit, type Tensor, TensorAlgebra } from "./tensor-algebra.ts";

/** Broadcasting followed other rules before this version. */
const oldestOpset = 7;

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
export function parseOnnx(bytes: Uint8Array, { file, externalData = {} }: ParseOnnxOptions = {}): Network {
  return parseModel(bytes, file, openFromMemory(externalData));
}

export function parseModel(bytes: Uint8Array, file: string | undefined, openExternal: OpenExternal): Network {
  const { graph, opset, metadata } = decodeModel(bytes, file);
  // First, because an unsupported operator explains whatever else is unusual in a file.
  for (const node of graph.nodes) within(file, nodePlace(node), () => definitionOf(node));
  const fail = (reason: string): never => {
    throw new InputError({ file, reason });
  };
  if (opset === undefined) return fail("the file is truncated or incomplete: it names no operator set");
  if (opset < oldestOpset) fail(`opset ${opset} is too old; export with opset ${oldestOpset} or later`);

  const readTensor = (message: TensorMessage): Tensor => ({
    shape: message.shape,
    data: readConstant(message, openExternal),
    dataType: message.dataType,
  });
  const tensors = new Map<string, Tensor>();
  for (const message of graph.initializers) {
    within(file, `tensor ${quote(message.name)}`, () => define(tensors, message.name, readTensor(message)));
  }

  // Older exporters list the weights among the inputs.
  const inputs = graph.inputs.filter(({ name }) => !tensors.has(name));
  if (inputs.length === 0) fail("the graph has no inputs");
  if (graph.outputs.length === 0) fail("the graph has no outputs");
  const shapes = inputs.map((input) => within(file, `input ${quote(input.name)}`, () => inputShape(input)));
  const inputCount = shapes.reduce((total, shape) => total + sizeOf(shape), 0);
  if (inputCount > elementLimit) fail(`${inputCount} inputs are more than the limit of ${elementLimit}`);

  const builder = new NetworkBuilder(inputCount);
  const algebra = new TensorAlgebra(builder);
  let offset = 0;
  inputs.forEach(({ name }, index) => {
    within(file, `input ${quote(name)}`, () => {
      const size = sizeOf(shapes[index]);
      const { data } = algebra.view({ shape: [inputCount], data: builder.input }, [size], [1], offset);
      define(tensors, name, { shape: shapes[index], data });
      offset += size;
    });
  });
  for (const node of sortNodes(graph.nodes, file)) {
    within(file, nodePlace(node), () => lowerNode(node, tensors, { algebra, opset, readTensor }));
  }
  const outputs = graph.outputs.map((output) =>
    within(file, `output ${quote(output.name)}`, () => outputTensor(output, tensors)),
  );
  const output = within(file, "outputs", () =>
    algebra.node(
      algebra.concatenate(
        outputs.map(({ shape, data }) => ({ shape: [sizeOf(shape)], data })),
        0,
      ),
      inputCount,
    ),
  );
  return builder.build(output, Object.fromEntries(metadata));
}

function definitionOf({ domain, operator }: NodeMessage): OperatorDefinition {
  const name = domain === "" ? operator : `${domain}.${operator}`;
  return (
    operators.get(name) ??
    refuse(
      `the operator ${quote(name)} is not supported; the supported ones are ${[...operators.keys()].join(", ")}`,
    )
  );
}

function lowerNode(
  node: NodeMessage,
  tensors: Map<string, Tensor>,
  context: Pick<Operation, "algebra" | "opset" | "readTensor">,
): void {
  const { arity, lower } = definitionOf(node);
  const [fewest, most] = arity;
  const names = withoutTrailingBlanks(node.inputs);
  if (names.length < fewest || names.length > most) {
    const expected = most === Infinity ? `${fewest} or more` : [...new Set(arity)].join(" to ");
    refuse(`${node.operator} takes ${expected} inputs, not ${names.length}`);
  }
  const isOptional = (position: number): boolean => position >= fewest && most !== Infinity;
  const inputs = names.map((name, position) =>
    name === "" && isOptional(position) ? undefined : lookUp(tensors, name),
  ) as Tensor[];
  const outputs = withoutTrailingBlanks(node.outputs);
  const attributes = new Attributes(node.attributes);
  const results = [lower({ ...context, inputs, attributes, outputCount: outputs.length })].flat();
  results.forEach(({ shape, data, dataType = inputs[0]?.dataType }, position) => {
    checkShape(shape);
    if (outputs[position]) define(tensors, outputs[position], { shape, data, dataType });
  });
}

/** An empty name stands for an optional input or output that is left out. */
function withoutTrailingBlanks(names: readonly string[]): string[] {
  return names.slice(0, names.findLastIndex((name) => name !== "") + 1);
}

/** The first axis may be left open: it is the batch, and holds one sample. */
function inputShape({ dataType, shape }: ValueMessage): Shape {
  readPrecision(dataType);
  if (!shape) refuse("it declares no shape");
  const lengths = shape.map((length, axis) => {
    if (isFixed(length)) return length;
    return axis === 0
      ? 1
      : refuse(`axis ${axis} has no fixed length; only the first, the batch, may be open`);
  });
  checkShape(lengths);
  return lengths;
}

/** Exporters are loose about the rank that they declare, so only the number of elements is checked. */
function outputTensor({ name, shape = [] }: ValueMessage, tensors: Map<string, Tensor>): Tensor {
  const tensor = lookUp(tensors, name);
  if (sizeOf(tensor.shape) % sizeOf(shape.filter(isFixed)) !== 0) {
    refuse(
      `it is declared as ${formatShape(shape.slice(0, 32))}, but computed as ${formatShape(tensor.shape)}`,
    );
  }
  return tensor;
}

function isFixed(length: number | string): length is number {
  return typeof length === "number" && length > 0;
}

function lookUp(tensors: Map<string, Tensor>, name: string): Tensor {
  return tensors.get(name) ?? refuse(`nothing in the graph defines ${quote(name)}`);
}

function define(tensors: Map<string, Tensor>, name: string, tensor: Tensor): void {
  if (tensors.has(name)) refuse(`${quote(name)} is defined twice`);
  tensors.set(name, tensor);
}
