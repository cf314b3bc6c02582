import { encodeModel } from "../format/encode-model.ts";

export const dataFolder = process.env.NADIR_DATA;
export const missingData = "set NADIR_DATA to the folder of reference data";

/** Uniform on [-1, 1), from a linear congruential generator. */
export function seededRandom(seed: number) {
  let state = seed >>> 0;
  return () => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return state / 2 ** 31 - 1;
  };
}

export const count = (shape: number[]) => shape.reduce((size, length) => size * length, 1);

export function tensor(name: string, shape: number[], values: ArrayLike<number>) {
  return { name, dataType: 1, shape, bytes: new Uint8Array(Float32Array.from(values).buffer) };
}

export function integers(name: string, shape: number[], values: number[]) {
  return { name, dataType: 7, shape, bytes: new Uint8Array(BigInt64Array.from(values, BigInt).buffer) };
}

export function node(operator: string, inputs: string[], output: string, attributes = {}) {
  const name = `${output}_node`;
  return {
    name,
    operator,
    domain: "",
    inputs,
    outputs: [output],
    attributes: new Map(Object.entries(attributes)),
  };
}

/** A float32 model. `inputs` maps names to shapes. */
export function onnxModel({
  inputs = { x: ["batch", 2] },
  nodes,
  initializers = [],
  outputs = ["y"],
  opset = 13,
}) {
  const graph = {
    nodes,
    initializers,
    inputs: Object.entries(inputs).map(([name, shape]) => ({ name, dataType: 1, shape })),
    outputs: outputs.map((name) => ({ name, dataType: 1 })),
  };
  return encodeModel({ graph, opset, metadata: new Map() });
}

/** The largest difference, relative to the largest expected entry where that is above 1. */
export function relativeError(actual: ArrayLike<number>, expected: ArrayLike<number>) {
  if (actual.length !== expected.length) return Number.POSITIVE_INFINITY;
  const reference = Array.from(expected);
  const scale = reference.reduce((largest, value) => Math.max(largest, Math.abs(value)), 1);
  return (
    reference.reduce((largest, value, index) => Math.max(largest, Math.abs(actual[index] - value)), 0) / scale
  );
}
