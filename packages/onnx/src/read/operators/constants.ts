import { constantTensor } from "../tensor-algebra.ts";
import type { OperatorTable } from "./definition.ts";

export const constantOperators: OperatorTable = {
  Identity: { category: "layout", arity: [1, 1], lower: ({ inputs }) => inputs[0] },
  Constant: {
    category: "constant",
    arity: [0, 0],
    lower({ attributes, readTensor }) {
      if (attributes.has("value")) return readTensor(attributes.tensor("value"));
      if (attributes.has("value_float")) return constantTensor([], [attributes.number("value_float")]);
      const values = attributes.numbers("value_floats");
      return constantTensor([values.length], values);
    },
  },
};
