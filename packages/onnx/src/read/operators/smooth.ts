import type { ElementwiseName } from "@nadir/nn/graph";
import type { OperatorDefinition, OperatorTable } from "./definition.ts";

const elementwise = (name: ElementwiseName): OperatorDefinition => ({
  category: "smooth",
  arity: [1, 1],
  lower: ({ algebra, inputs }) => algebra.apply(name, inputs[0]),
});

export const smoothOperators: OperatorTable = {
  Tanh: elementwise("tanh"),
  Sigmoid: elementwise("sigmoid"),
  Softplus: elementwise("softplus"),
};
