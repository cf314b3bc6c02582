import { add, div, mul, neg, pow, sub } from "@nadir/ad";
import { type Builder, TEMPLATE_FUNCTIONS } from "./functions.ts";
import { SLOT_TEXT, TemplateError } from "./template-error.ts";
import { type Token, tokenize } from "./tokenize.ts";

/** One step of a stack machine. Slots come in the order of the interpolated values. */
export type Step =
  | { readonly kind: "number"; readonly value: number }
  | { readonly kind: "slot"; readonly offset: number }
  | { readonly kind: "apply"; readonly build: Builder; readonly count: number };

interface PendingOperator {
  readonly kind: "apply";
  readonly build: Builder;
  readonly count: number;
  readonly precedence: number;
}

interface OpenParenthesis {
  readonly kind: "parenthesis";
  readonly token: Token;
  readonly callee: Token | undefined;
  count: number;
}

function operator(build: Builder, count: number, precedence: number): PendingOperator {
  return { kind: "apply", build, count, precedence };
}

// Negation binds less tightly than a power: -x^2 is -(x^2).
const NEGATION = operator(neg, 1, 3);
const POWER = operator(pow, 2, 4);
const INFIX = new Map([
  ["+", operator(add, 2, 1)],
  ["-", operator(sub, 2, 1)],
  ["*", operator(mul, 2, 2)],
  ["/", operator(div, 2, 2)],
  ["^", POWER],
]);

/** Turns a template into postfix steps by the shunting-yard method, so that depth costs no call stack. */
export function parseTemplate(strings: readonly string[]): Step[] {
  const tokens = tokenize(strings);
  const steps: Step[] = [];
  const pending: (PendingOperator | OpenParenthesis)[] = [];
  let position = 0;

  const fault = (reason: string, token: Token) => new TemplateError(reason, strings, token.offset);
  const found = (token: Token) => (token.kind === "end" ? "the end" : `"${token.text}"`);

  /** Emits the operators that bind at least this tightly, and returns what then lies on top. */
  function reduce(precedence: number) {
    let top = pending.at(-1);
    while (top?.kind === "apply" && top.precedence >= precedence) {
      steps.push(top);
      pending.pop();
      top = pending.at(-1);
    }
    return top;
  }

  function openCall(callee: Token): void {
    const isCalled = tokens[position].text === "(";
    if (!TEMPLATE_FUNCTIONS.has(callee.text)) {
      const advice = isCalled
        ? `the functions are ${[...TEMPLATE_FUNCTIONS.keys()].join(", ")}`
        : `put variables and other values in ${SLOT_TEXT}`;
      throw fault(`unknown name "${callee.text}"; ${advice}`, callee);
    }
    if (!isCalled) throw fault(`expected "(" after ${callee.text}`, tokens[position]);
    pending.push({ kind: "parenthesis", token: tokens[position++], callee, count: 1 });
  }

  function close({ callee, count }: OpenParenthesis): void {
    pending.pop();
    const entry = callee && TEMPLATE_FUNCTIONS.get(callee.text);
    if (!callee || !entry) return;
    if (entry.arity !== undefined && entry.arity !== count) {
      const wanted = entry.arity === 1 ? "1 argument" : `${entry.arity} arguments`;
      throw fault(`${callee.text} takes ${wanted}, not ${count}`, callee);
    }
    if (entry.arity === undefined && count < 2)
      throw fault(`${callee.text} takes 2 or more arguments`, callee);
    steps.push({ kind: "apply", build: entry.build, count });
  }

  /** Reads signs and openings up to and including one number or slot. */
  function readOperand(): Step {
    for (;;) {
      const token = tokens[position++];
      if (token.kind === "slot") return { kind: "slot", offset: token.offset };
      if (token.kind === "number") return { kind: "number", value: Number(token.text) };
      if (token.text === "pi") return { kind: "number", value: Math.PI };
      if (token.kind === "name") openCall(token);
      else if (token.text === "(") pending.push({ kind: "parenthesis", token, callee: undefined, count: 1 });
      else if (token.text === "-") pending.push(NEGATION);
      else if (token.text !== "+") throw fault(`expected a value but found ${found(token)}`, token);
    }
  }

  /** Reads closings up to and including one infix operator or comma. False at the end of the template. */
  function readJoint(): boolean {
    for (;;) {
      const token = tokens[position++];
      const infix = INFIX.get(token.text);
      if (infix) {
        // Powers group from the right, and nothing binds more tightly.
        if (infix !== POWER) reduce(infix.precedence);
        pending.push(infix);
        return true;
      }
      const open = reduce(0) as OpenParenthesis | undefined;
      if (token.kind === "end") {
        if (open) throw fault('this "(" is never closed', open.token);
        return false;
      }
      if (token.text === "," && open?.callee) {
        open.count++;
        return true;
      }
      if (token.text !== ")") throw fault(`expected an operator but found ${found(token)}`, token);
      if (!open) throw fault('this ")" closes nothing', token);
      close(open);
    }
  }

  do steps.push(readOperand());
  while (readJoint());
  return steps;
}
