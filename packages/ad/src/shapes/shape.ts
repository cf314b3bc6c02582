import { FIXED_SLOT, LEAST_EXPONENT, VARYING_SLOT, WHOLE_POWER } from "../engine/protocol.ts";
import {
  codes,
  functionTable,
  ONE,
  type Partials,
  type Register,
  ZERO,
} from "../functions/function-table.ts";
import { Formula } from "./formula.ts";

/** Derivatives that are not structurally zero, by slot or by pair of slots. */
export type Derivatives = Map<number, Register>;

interface Step {
  readonly result: Register;
  readonly a: Register;
  readonly b: Register;
  readonly partials: Partials;
}

const EMPTY: Derivatives = new Map();

const tokenFields = (token: number) => ({ code: token >> 16, a: (token >> 8) & 255, b: token & 255 });

/** The formulas of one shape's value and derivatives, by sparse forward differentiation. */
export class Shape {
  readonly formula = new Formula();
  readonly slotCount: number;
  readonly value: Register;
  private readonly gradients: Derivatives[] = [];
  private readonly steps: Step[] = [];
  private readonly product: "mul" | "times";

  constructor(tokens: Int32Array) {
    const fields = Array.from(tokens, tokenFields);
    this.product = fields.some(({ code }) => functionTable[code]?.switches) ? "times" : "mul";
    const registers: Register[] = [];
    let slot = 0;
    for (const { code, a, b } of fields) {
      if (code === VARYING_SLOT || code === FIXED_SLOT) {
        const register = this.formula.slot(slot);
        this.gradients[register] = code === FIXED_SLOT ? EMPTY : new Map([[slot, ONE]]);
        registers.push(register);
        slot++;
      } else if (code === WHOLE_POWER) {
        registers.push(this.power(registers[a], b + LEAST_EXPONENT));
      } else {
        registers.push(this.apply(code, registers[a], registers[b]));
      }
    }
    this.slotCount = slot;
    this.value = registers[registers.length - 1];
  }

  gradient(): Derivatives {
    return this.gradients[this.value];
  }

  /** The lower triangle, keyed by row·slotCount + column. */
  hessian(): Derivatives {
    const hessians: Derivatives[] = [];
    for (const { result, a, b, partials } of this.steps) {
      const hessian = this.chain(partials, hessians[a], hessians[b]);
      const [byA, byB] = [this.gradients[a], this.gradients[b]];
      this.addOuter(hessian, partials.aa, byA, byA);
      this.addOuter(hessian, partials.ab, byA, byB);
      this.addOuter(hessian, partials.ab, byB, byA);
      this.addOuter(hessian, partials.bb, byB, byB);
      hessians[result] = hessian;
    }
    return hessians[this.value] ?? EMPTY;
  }

  private apply(code: number, a: Register, b: Register): Register {
    const result = this.formula.apply(code, a, b);
    if (!this.gradients[result]) {
      const partials = functionTable[code].partials?.(this.formula, a, result, b) ?? {};
      this.gradients[result] = this.chain(partials, this.gradients[a], this.gradients[b]);
      this.steps.push({ result, a, b, partials });
    }
    return result;
  }

  /** By repeated squaring, which is many times as fast as Math.pow. */
  private power(base: Register, exponent: number): Register {
    if (exponent < 0) return this.power(this.apply(codes.div, ONE, base), -exponent);
    if (exponent === 1) return base;
    if (exponent % 2 === 1) return this.apply(codes.mul, base, this.power(base, exponent - 1));
    const root = this.power(base, exponent / 2);
    return this.apply(codes.square, root, root);
  }

  /** ∂f/∂a · ofA + ∂f/∂b · ofB. */
  private chain(partials: Partials, ofA = EMPTY, ofB = EMPTY): Derivatives {
    const total: Derivatives = new Map();
    const { a = ZERO, b = ZERO } = partials;
    for (const [key, entry] of ofA) this.addProduct(total, key, a, entry);
    for (const [key, entry] of ofB) this.addProduct(total, key, b, entry);
    return total;
  }

  /** Adds the lower triangle of factor·left·rightᵀ. */
  private addOuter(total: Derivatives, factor: Register | undefined, left = EMPTY, right = EMPTY): void {
    if (factor === undefined) return;
    for (const [row, byRow] of left) {
      const scaled = this.formula.mul(factor, byRow, this.product);
      for (const [column, byColumn] of right) {
        if (column <= row) this.addProduct(total, row * this.slotCount + column, scaled, byColumn);
      }
    }
  }

  private addProduct(total: Derivatives, key: number, a: Register, b: Register): void {
    const term = this.formula.mul(a, b, this.product);
    if (term !== ZERO) total.set(key, this.formula.add(total.get(key) ?? ZERO, term));
  }
}
