import type { Expression } from "@nadir/ad";
import type { Constraint } from "../model/constraint.ts";
import type { Structure } from "../model/structure.ts";
import type { Variable } from "../model/variable.ts";
import { survey } from "./survey.ts";
import { type Body, writeBody } from "./write-body.ts";

/** Where a variable or a shared node is used nonlinearly; the first two are bits. */
const IN_ROWS = 1;
const IN_OBJECTIVE = 2;
const IN_BOTH = IN_ROWS | IN_OBJECTIVE;

export interface Groups<Member> {
  readonly both: Member[];
  readonly rows: Member[];
  readonly objective: Member[];
}

export interface ModelFunction extends Body {
  /** The linear coefficient of every variable that it depends on, in any way, by the model's index. */
  readonly gradient: ReadonlyMap<number, number>;
}

/** A model in the order that the format demands: whatever is nonlinear comes first. */
export interface Arrangement {
  readonly nonlinearVariables: Groups<Variable>;
  readonly variables: readonly Variable[];
  readonly definitions: Groups<readonly [Expression, Body]>;
  readonly rows: readonly (ModelFunction & { readonly constraint: Constraint })[];
  readonly objective: ModelFunction;
}

export function arrange(structure: Structure): Arrangement {
  const { allVariables, allConstraints } = structure;
  const nodes = survey(structure);
  const definitions = new Map([...nodes.shared].map((node) => [node, writeBody(node, nodes, "definition")]));
  const usage = new Map<Expression, number>();

  function trace(body: Body, use: number): ModelFunction {
    const gradient = new Map(body.linear);
    // A set's iterator also visits what is added on the way.
    const reached = new Set(body.tokens);
    for (const token of reached) {
      if (typeof token === "string") continue;
      usage.set(token, (usage.get(token) ?? 0) | use);
      const definition = definitions.get(token);
      if (definition) {
        for (const inner of definition.tokens) reached.add(inner);
        for (const index of definition.linear.keys()) reached.add(allVariables[index]);
      } else if (!gradient.has(token.index)) {
        gradient.set(token.index, 0);
      }
    }
    return { ...body, gradient };
  }

  function group<Member>(members: readonly Member[], nodeOf: (member: Member) => Expression): Groups<Member> {
    const usedOnly = (use: number) => members.filter((member) => usage.get(nodeOf(member)) === use);
    return { both: usedOnly(IN_BOTH), rows: usedOnly(IN_ROWS), objective: usedOnly(IN_OBJECTIVE) };
  }

  const rows = allConstraints.map((constraint) => ({
    ...trace(writeBody(constraint.expression, nodes, "row"), IN_ROWS),
    constraint,
  }));
  const objective = trace(writeBody(structure.objective, nodes, "objective"), IN_OBJECTIVE);
  const nonlinearVariables = group(allVariables, (variable) => variable);
  return {
    nonlinearVariables,
    variables: inOrder(nonlinearVariables).concat(allVariables.filter((variable) => !usage.has(variable))),
    definitions: group([...definitions], ([node]) => node),
    rows: rows.sort((a, b) => Number(b.isNonlinear) - Number(a.isNonlinear)),
    objective,
  };
}

export function inOrder<Member>({ both, rows, objective }: Groups<Member>): Member[] {
  return both.concat(rows, objective);
}
