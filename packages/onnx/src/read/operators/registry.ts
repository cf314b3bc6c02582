import { constantOperators } from "./constants.ts";
import type { OperatorDefinition } from "./definition.ts";
import { linearOperators } from "./linear.ts";
import { smoothOperators } from "./smooth.ts";
import { spatialOperators } from "./spatial/spatial-operators.ts";

/** Each supported ONNX operator, in terms of the network's primitives. */
export const operators: ReadonlyMap<string, OperatorDefinition> = new Map(
  [linearOperators, smoothOperators, spatialOperators, constantOperators].flatMap((table) =>
    Object.entries(table),
  ),
);
