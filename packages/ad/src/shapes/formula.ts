import {
  type Algebra,
  codes,
  type FunctionName,
  ONE,
  type Register,
  ZERO,
} from "../functions/function-table.ts";

/** Instructions besides the scalar functions: `a` is the number itself, or the slot to read. */
export const NUMBER = -1;
export const SLOT = -2;

const MINUS_ONE: Register = 2;

export interface Instruction {
  readonly code: number;
  readonly a: number;
  readonly b: number;
}

/** Straight-line code in which instruction i sets register i, and equal instructions are written once. */
export class Formula implements Algebra {
  readonly instructions: Instruction[] = [];
  private readonly written = new Map<number, Register>();
  private readonly numbers = new Map<number, Register>();

  constructor() {
    for (const value of [0, 1, -1]) this.number(value);
  }

  slot(index: number): Register {
    return this.instructions.push({ code: SLOT, a: index, b: 0 }) - 1;
  }

  number(value: number): Register {
    return this.once(this.numbers, value, NUMBER, value, 0);
  }

  apply(code: number, a: Register, b: Register): Register {
    if (a > b && (code === codes.add || code === codes.mul)) return this.apply(code, b, a);
    return this.once(this.written, (a * 2 ** 20 + b) * 64 + code, code, a, b);
  }

  of(name: FunctionName, a: Register, b = a): Register {
    return this.apply(codes[name], a, b);
  }

  add(a: Register, b: Register): Register {
    if (a === ZERO) return b;
    return b === ZERO ? a : this.of("add", a, b);
  }

  sub(a: Register, b: Register): Register {
    return this.of("sub", a, b);
  }

  mul(a: Register, b: Register, product: "mul" | "times" = "mul"): Register {
    if (a > b) return this.mul(b, a, product);
    if (a === ZERO) return ZERO;
    if (a === ONE) return b;
    return a === MINUS_ONE ? this.neg(b) : this.of(product, a, b);
  }

  neg(a: Register): Register {
    const instruction = this.instructions[a];
    if (instruction.code === NUMBER) return this.number(-instruction.a);
    return instruction.code === codes.neg ? instruction.a : this.of("neg", a);
  }

  inverse(a: Register): Register {
    return this.of("div", ONE, a);
  }

  private once(known: Map<number, Register>, key: number, code: number, a: number, b: number): Register {
    let register = known.get(key);
    if (register === undefined) {
      register = this.instructions.push({ code, a, b }) - 1;
      known.set(key, register);
    }
    return register;
  }
}
