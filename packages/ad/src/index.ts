export * from "./expression/builders.ts";
export { type Call, call, type Operator } from "./expression/call.ts";
export { Expression, type ExpressionKind, Leaf, type Operand } from "./expression/expression.ts";
export { OperandError, toExpression } from "./expression/operand.ts";
