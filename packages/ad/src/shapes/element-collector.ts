import { codes } from "../functions/function-table.ts";
import type { Layout } from "../graph/lay-out.ts";
import { NONE, type Tape } from "../graph/record-tape.ts";
import { IntList } from "../support/int-list.ts";
import { FIXED_SLOT, GREATEST_EXPONENT, LEAST_EXPONENT, token, VARYING_SLOT, WHOLE_POWER } from "./token.ts";

const { add: ADD, mul: MUL, pow: POW } = codes;

/** The elements of one shape, in the order of their owners. */
export interface ElementList {
  readonly tokens: Int32Array;
  /** The quantity that each element adds to. */
  readonly owners: IntList;
  /** The quantities in each element's slots, one element after another. */
  readonly slots: IntList;
  readonly sameHash: ElementList | undefined;
}

/** Sorts nonlinear elements by shape. */
export class ElementCollector {
  readonly lists: ElementList[] = [];
  readonly constants: number[] = [];
  private readonly byHash = new Map<number, ElementList>();
  private readonly tape: Tape;
  private readonly layout: Layout;
  // The element being written. A token's fields hold positions below 256; elements are far shorter.
  private readonly tokens = new Int32Array(256);
  private readonly slots = new Int32Array(256);
  private tokenCount = 0;
  private slotCount = 0;
  private owner = 0;
  private hash = 0;
  /** `base` plus the token of each node and quantity in this element; lower numbers are from earlier ones. */
  private readonly nodeToken: Int32Array;
  private readonly quantityToken: Int32Array;
  private base = 1;

  constructor(tape: Tape, layout: Layout) {
    this.tape = tape;
    this.layout = layout;
    this.nodeToken = new Int32Array(tape.length);
    this.quantityToken = new Int32Array(layout.firstConstant);
  }

  /** Adds the element Σ factors[i]·terms[i], for i from `from` up to `to`. */
  add(owner: number, terms: readonly number[], factors: readonly number[], from: number, to: number): void {
    this.base += this.tokenCount;
    this.tokenCount = 0;
    this.slotCount = 0;
    this.hash = 0;
    this.owner = owner;
    for (let at = from, total = 0; at < to; at++) {
      const term = this.write(token(MUL, this.writeConstant(factors[at]), this.writeNode(terms[at])));
      total = at === from ? term : this.write(token(ADD, total, term));
    }
    const { owners, slots } = this.findList();
    owners.push(owner);
    slots.reserve(this.slotCount);
    for (let slot = 0; slot < this.slotCount; slot++) slots.data[slots.length++] = this.slots[slot];
  }

  /** Recurses no deeper than ELEMENT_SIZE. */
  private writeNode(node: number): number {
    const { tape, base } = this;
    if (node < 0) return this.writeConstant(tape.constants[~node]);
    const quantity = this.layout.quantityOf[node];
    if (quantity >= 0 && quantity !== this.owner) {
      if (this.quantityToken[quantity] < base) {
        const code = quantity < this.layout.firstParameter ? VARYING_SLOT : FIXED_SLOT;
        this.quantityToken[quantity] = base + this.writeSlot(code, quantity);
      }
      return this.quantityToken[quantity] - base;
    }
    if (this.nodeToken[node] < base) {
      const code = tape.code[node];
      const second = tape.second[node];
      const a = this.writeNode(tape.first[node]);
      const packed =
        code === POW && second < 0 && isSmallWhole(tape.constants[~second])
          ? token(WHOLE_POWER, a, tape.constants[~second] - LEAST_EXPONENT)
          : token(code, a, second === NONE ? a : this.writeNode(second));
      this.nodeToken[node] = base + this.write(packed);
    }
    return this.nodeToken[node] - base;
  }

  private writeConstant(value: number): number {
    return this.writeSlot(FIXED_SLOT, this.layout.firstConstant + this.constants.push(value) - 1);
  }

  private writeSlot(code: number, quantity: number): number {
    this.slots[this.slotCount++] = quantity;
    return this.write(token(code, 0, 0));
  }

  private write(packed: number): number {
    this.hash = (Math.imul(this.hash, 0x01000193) + packed) & 0x3fffffff;
    this.tokens[this.tokenCount] = packed;
    return this.tokenCount++;
  }

  private findList(): ElementList {
    const sameHash = this.byHash.get(this.hash);
    for (let list = sameHash; list; list = list.sameHash) if (this.matches(list.tokens)) return list;
    const tokens = this.tokens.slice(0, this.tokenCount);
    const list = { tokens, owners: new IntList(), slots: new IntList(), sameHash };
    this.byHash.set(this.hash, list);
    this.lists.push(list);
    return list;
  }

  private matches(tokens: Int32Array): boolean {
    if (tokens.length !== this.tokenCount) return false;
    for (let at = 0; at < tokens.length; at++) if (tokens[at] !== this.tokens[at]) return false;
    return true;
  }
}

function isSmallWhole(exponent: number): boolean {
  return Number.isInteger(exponent) && exponent >= LEAST_EXPONENT && exponent <= GREATEST_EXPONENT;
}
