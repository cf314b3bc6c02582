import { count, node, onnxModel, seededRandom, tensor } from "./models.ts";

/** A model of one node, whose operands are inputs of the `shapes` and then constants of the shapes in `weights`. */
export function singleNode({
  operator,
  shapes,
  weights = [],
  attributes = {},
  outputs = ["y"],
  opset = 19,
  element = (index) => 0.1 + Math.sin(index + 1) ** 2,
}) {
  const inputs = Object.fromEntries(shapes.map((shape, index) => [`x${index}`, shape]));
  let filled = 0;
  const initializers = weights.map((shape, index) =>
    tensor(
      `w${index}`,
      shape,
      Array.from({ length: count(shape) }, () => element(filled++)),
    ),
  );
  const operands = [...Object.keys(inputs), ...initializers.map(({ name }) => name)];
  const path = operator.split(".");
  const only = { ...node(path.pop(), operands, "y", attributes), domain: path.join("."), outputs };
  return { bytes: onnxModel({ inputs, nodes: [only], initializers, outputs, opset }), inputs };
}

export function randomSpatialNode(operator: string, seed: number) {
  const random = seededRandom(Math.imul(seed, 0x9e3779b1));
  const between = (least, most) => least + Math.floor(((random() + 1) / 2) * (most - least + 1));
  const pick = (choices) => choices[between(0, choices.length - 1)];
  const list = (length, least, most) => Array.from({ length }, () => between(least, most));
  const floats = (length) => Array.from({ length }, random);
  const maybe = (attributes) => pick([{}, attributes, attributes]);
  return {
    description: { operator, ...spatialCases[operator]({ between, pick, list, floats, maybe }) },
    random,
  };
}

function windows({ between, pick, list, maybe }, dilates = true) {
  const rank = pick([1, 2, 2, 3]);
  const kernel = list(rank, 1, 3);
  const pads = [...kernel, ...kernel].map((length) => between(0, length - 1));
  const explicit = {
    ...maybe({ pads }),
    ...maybe({ strides: list(rank, 1, 3) }),
    ...(dilates && maybe({ dilations: list(rank, 1, 2) })),
  };
  const automatic = {
    auto_pad: pick(["VALID", "SAME_UPPER", "SAME_LOWER"]),
    strides: kernel.map((length) => between(1, length)),
  };
  return { lengths: list(rank, 5, 7), kernel, attributes: pick([explicit, explicit, automatic]) };
}

function pool(draw, opset, dilates, extra = {}) {
  const { lengths, kernel, attributes } = windows(draw, dilates);
  const rounding = opset >= 10 && !attributes.auto_pad && draw.maybe({ ceil_mode: 1 });
  const shapes = [[...draw.list(2, 1, 2), ...lengths]];
  return { shapes, opset, attributes: { kernel_shape: kernel, ...attributes, ...rounding, ...extra } };
}

const globalPool = ({ between, list }) => ({ shapes: [list(between(3, 5), 1, 4)] });

function softmax({ between, pick, list, maybe }) {
  const shape = list(between(2, 4), 1, 5);
  const opset = pick([8, 11, 12, 13, 21]);
  const axis = between(opset < 11 ? 0 : -shape.length, shape.length - 1);
  return { shapes: [shape], opset, attributes: maybe({ axis }) };
}

export const spatialCases = {
  Conv(draw) {
    const { lengths, kernel, attributes } = windows(draw);
    const [batch, group, depth, share] = draw.list(4, 1, 3);
    return {
      shapes: [[batch, group * depth, ...lengths]],
      weights: [[group * share, depth, ...kernel], ...draw.pick([[], [[group * share]]])],
      attributes: { ...attributes, ...(group > 1 && { group }), ...draw.maybe({ kernel_shape: kernel }) },
      opset: draw.pick([8, 11, 22]),
    };
  },
  AveragePool: (draw) => pool(draw, draw.pick([19, 22]), true, draw.maybe({ count_include_pad: 1 })),
  MaxPool(draw) {
    const opset = draw.pick([8, 12, 22]);
    return pool(draw, opset, opset >= 10);
  },
  GlobalAveragePool: globalPool,
  GlobalMaxPool: globalPool,
  BatchNormalization({ between, pick, list, maybe }) {
    const shape = list(between(2, 4), 1, 3);
    const opset = pick([8, 9, 15]);
    const perElement = opset === 8 && pick([true, false]);
    const weights = new Array(4).fill(perElement ? shape.slice(1) : [shape[1]]);
    return {
      shapes: [shape],
      weights,
      opset,
      attributes: { ...maybe({ epsilon: 0.1 }), ...(perElement && { spatial: 0 }) },
    };
  },
  LayerNormalization({ between, pick, list, maybe }) {
    const shape = list(between(1, 3), 3, 5);
    const attributes = {
      ...maybe({ axis: between(-shape.length, shape.length - 1) }),
      ...maybe({ epsilon: 0.1 }),
    };
    const weights = new Array(between(1, 2)).fill(shape.slice(attributes.axis ?? -1));
    return { shapes: [shape], weights, attributes, outputs: pick([["y"], ["y", "mean", "factor"]]) };
  },
  Softmax: softmax,
  LogSoftmax: softmax,
  "ai.onnx.ml.Scaler"({ between, pick, list, floats }) {
    const shape = list(between(1, 2), 1, 4);
    const length = pick([1, shape.at(-1)]);
    return { shapes: [shape], attributes: { offset: floats(length), scale: floats(length) } };
  },
  "ai.onnx.ml.LinearRegressor"({ list, floats, maybe }) {
    const [rows, features, targets] = list(3, 1, 4);
    const attributes = {
      targets,
      coefficients: floats(features * targets),
      ...maybe({ intercepts: floats(targets) }),
    };
    return { shapes: [[rows, features]], attributes };
  },
  "ai.onnx.ml.FeatureVectorizer"({ between, list }) {
    const [rows, inputCount] = list(2, 1, 3);
    const shapes = Array.from({ length: inputCount }, () => [rows, between(1, 3)]);
    return { shapes, attributes: { inputdimensions: list(inputCount, 1, 4) } };
  },
};
