import { call, type Expression, type Operand, type Operator, sub, toExpression } from "@nadir/ad";
import { evaluateAt } from "../points/evaluate-at.ts";
import type { Result } from "../result/result.ts";
import { ModelSolver, type SolveOptions } from "../solve/model-solver.ts";
import { checkOptions } from "./checks.ts";
import { CONSTRAINT_OPTIONS, Constraint, type ConstraintOptions } from "./constraint.ts";
import type { Definition } from "./definition.ts";
import { type ConstraintsOptions, optionsByPosition, type VariablesOptions } from "./group-options.ts";
import { ModelError } from "./model-error.ts";
import type { Name } from "./name.ts";
import { Parameter } from "./parameter.ts";
import type { Relaxation } from "./relaxation.ts";
import { collect, parameterValues, type Sense } from "./structure.ts";
import { VARIABLE_OPTIONS, Variable, type VariableOptions } from "./variable.ts";

/** A nonlinear program under construction. Without an objective, solving looks for a feasible point. */
export class Model {
  readonly #variables: Variable[] = [];
  readonly #parameters: Parameter[] = [];
  readonly #constraints: Constraint[] = [];
  readonly #solver = new ModelSolver(this);
  #objective = toExpression(0);
  #sense: Sense = "minimize";

  get allVariables(): readonly Variable[] {
    return this.#variables;
  }

  get allParameters(): readonly Parameter[] {
    return this.#parameters;
  }

  get allConstraints(): readonly Constraint[] {
    return this.#constraints;
  }

  get objective(): Expression {
    return this.#objective;
  }

  get sense(): Sense {
    return this.#sense;
  }

  variable(options: VariableOptions = {}): Variable {
    checkOptions("variable", options, VARIABLE_OPTIONS);
    const variable = new Variable(this.#variables.length, options);
    this.#variables.push(variable);
    return variable;
  }

  variables(count: number, options: VariablesOptions = {}): Variable[] {
    checkOptions("variables", options, VARIABLE_OPTIONS);
    const first = this.#variables.length;
    const { name, lower, upper, start } = optionsByPosition("variables", first, count, options);
    return appendAll(
      this.#variables,
      count,
      (at) => new Variable(first + at, { name, lower: lower(at), upper: upper(at), start: start(at) }),
    );
  }

  parameter(value: number, options: { readonly name?: Name | undefined } = {}): Parameter {
    checkOptions("parameter", options, ["name"]);
    const parameter = new Parameter(this.#parameters.length, value, options.name);
    this.#parameters.push(parameter);
    return parameter;
  }

  /** Adds a row, even when the expression is a lone variable. */
  constrain(expression: Operand, options: ConstraintOptions): Constraint {
    checkOptions("constrain", options, CONSTRAINT_OPTIONS);
    const constraint = new Constraint(
      this.#constraints.length,
      toExpression(expression, "constrain"),
      options,
    );
    this.#constraints.push(constraint);
    return constraint;
  }

  /** Adds a row for each expression, such as the members of a `family`. */
  constraints(expressions: ArrayLike<Operand>, options: ConstraintsOptions): Constraint[] {
    checkOptions("constraints", options, CONSTRAINT_OPTIONS);
    if (typeof expressions !== "object" || typeof expressions?.length !== "number") {
      throw new ModelError("constraints", "expected an array of expressions; for one row, use constrain");
    }
    const first = this.#constraints.length;
    const { name, lower, upper, equals } = optionsByPosition(
      "constraints",
      first,
      expressions.length,
      options,
    );
    return appendAll(this.#constraints, expressions.length, (at) => {
      const bounds = { name, lower: lower(at), upper: upper(at), equals: equals(at) };
      return new Constraint(first + at, toExpression(expressions[at], "constraints", at), bounds);
    });
  }

  minimize(expression: Operand): void {
    this.#objective = toExpression(expression, "minimize");
    this.#sense = "minimize";
  }

  maximize(expression: Operand): void {
    this.#objective = toExpression(expression, "maximize");
    this.#sense = "maximize";
  }

  /** Adds a variable y for each of the operator's outputs, with the row y − operator(inputs) = 0. */
  apply(
    operator: Operator,
    inputs: ArrayLike<Operand>,
    options: VariablesOptions = {},
  ): { outputs: Variable[]; constraints: Constraint[] } {
    const values = call(operator, inputs);
    const outputs = this.variables(values.length, { ...options, name: options.name ?? operator.name });
    const constraints = outputs.map((output, index) =>
      this.constrain(sub(output, values[index]), { equals: 0, name: () => `${output.name}.definition` }),
    );
    return { outputs, constraints };
  }

  /**
   * Declares that each equality gives the variable at its position, from earlier ones of the list and any others.
   * The solver then eliminates them from its Newton systems by substitution. It takes the rows to be always satisfiable.
   */
  eliminate(variables: readonly Variable[], constraints: readonly Constraint[]): void {
    const isOwnPair = (variable: Variable, at: number) =>
      this.#variables[variable?.index] === variable &&
      this.#constraints[constraints[at]?.index] === constraints[at];
    if (variables.length !== constraints.length || !variables.every(isOwnPair)) {
      throw new ModelError("eliminate", "give as many variables as rows, all of this model");
    }
    this.#solver.blocks.push({
      variables: variables.map(({ index }) => index),
      rows: constraints.map(({ index }) => index),
    });
  }

  /**
   * Declares that the variables form a block, such as a scenario or a period, which few variables or rows tie to the rest.
   * The solver can then factor each block on its own. This affects the speed, and not the problem.
   */
  block(variables: readonly Variable[]): void {
    if (
      !Array.isArray(variables) ||
      !variables.every((variable) => variable && this.#variables[variable.index] === variable)
    ) {
      throw new ModelError("block", "expected an array of this model's variables");
    }
    this.#solver.variableBlocks.add(variables);
  }

  /**
   * Declares how to compute variables that the model's rows already determine. Random starts then hold those rows,
   * and so does every iterate while kinks are relaxed.
   */
  define(definition: Definition): void {
    if (!definition.variables.every((variable) => this.#variables[variable?.index] === variable)) {
      throw new ModelError("define", "the variables must be of this model");
    }
    this.#solver.definitions.push(definition);
  }

  /** Makes each solve a series of solves, which tightens the relaxation until its error is negligible. */
  relax(relaxation: Relaxation): void {
    if (this.#parameters[relaxation.looseness?.index] !== relaxation.looseness) {
      throw new ModelError("relax", "the looseness must be a parameter of this model");
    }
    this.#solver.relaxations.push(relaxation);
  }

  /** Values at the variables' starts. A promise only when they depend on an asynchronous operator. */
  startValues(expressions: ArrayLike<Operand>): Float64Array | Promise<Float64Array> {
    const x = collect(this.#variables, (variable) => variable.start);
    return evaluateAt(expressions, { structure: this, x, parameters: parameterValues(this) }, "startValues");
  }

  /** Solves the model as it stands at the call; later changes affect only later solves. */
  solve(options: SolveOptions = {}): Promise<Result> {
    return this.#solver.solve(options);
  }
}

/** All are made before any is added, so that a refusal leaves the model as it was. */
function appendAll<Member>(list: Member[], count: number, make: (position: number) => Member): Member[] {
  const group: Member[] = [];
  for (let position = 0; position < count; position++) group.push(make(position));
  for (let position = 0; position < count; position++) list.push(group[position]);
  return group;
}
