import type { OperatorTable } from "../definition.ts";
import { lowerConvolution } from "./convolution.ts";
import { lowerBatchNormalization, lowerLayerNormalization, lowerLogSoftmax } from "./normalization.ts";
import { average, maximum, slidingWindows, wholeChannels } from "./pooling.ts";
import { lowerFeatureVectorizer, lowerLinearRegressor, lowerScaler } from "./scikit-learn.ts";

/** The operators that treat axes as channels, positions or features. */
export const spatialOperators: OperatorTable = {
  Conv: { category: "linear", arity: [2, 3], lower: lowerConvolution },
  AveragePool: { category: "linear", arity: [1, 1], lower: average(slidingWindows) },
  GlobalAveragePool: { category: "linear", arity: [1, 1], lower: average(wholeChannels) },
  MaxPool: { category: "kinked", arity: [1, 1], lower: maximum(slidingWindows) },
  GlobalMaxPool: { category: "kinked", arity: [1, 1], lower: maximum(wholeChannels) },
  BatchNormalization: { category: "linear", arity: [5, 5], lower: lowerBatchNormalization },
  LayerNormalization: { category: "smooth", arity: [2, 3], lower: lowerLayerNormalization },
  LogSoftmax: { category: "smooth", arity: [1, 1], lower: lowerLogSoftmax },
  Softmax: {
    category: "smooth",
    arity: [1, 1],
    lower: (operation) => operation.algebra.apply("exp", lowerLogSoftmax(operation)),
  },
  "ai.onnx.ml.Scaler": { category: "linear", arity: [1, 1], lower: lowerScaler },
  "ai.onnx.ml.LinearRegressor": { category: "linear", arity: [1, 1], lower: lowerLinearRegressor },
  "ai.onnx.ml.FeatureVectorizer": {
    category: "layout",
    arity: [1, Number.POSITIVE_INFINITY],
    lower: lowerFeatureVectorizer,
  },
};
