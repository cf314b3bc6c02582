import { NONE } from "../engine/protocol.ts";
import type { Expression, Operator } from "../expression/expression.ts";
import { codes } from "../functions/function-table.ts";
import { widened } from "../support/widened.ts";

/**
 * A graph as arrays, each node once and after its arguments; sums and ifElse become binary nodes.
 * `first` and `second` are references (a node's position, or ~i for constants[i]), except that `first` is the index
 * of a variable, parameter or call, and an output has its call's node in `first` and its own index in `second`.
 */
export interface Tape {
  readonly length: number;
  readonly code: Uint8Array;
  readonly first: Int32Array;
  readonly second: Int32Array;
  /** How often each node is used, counted up to 2. */
  readonly uses: Uint8Array;
  readonly constants: Float64Array;
  readonly constantCount: number;
  readonly calls: readonly { readonly operator: Operator; readonly inputs: Int32Array }[];
  readonly roots: Int32Array;
  readonly leaves: readonly Expression[];
}

/** Enough for a typical sparse model. Untouched pages are free, while growing copies. */
const NODES_PER_ROOT = 16;

/** A tape while it grows. */
export class TapeWriter implements Tape {
  length = 0;
  code: Uint8Array<ArrayBuffer>;
  first: Int32Array<ArrayBuffer>;
  second: Int32Array<ArrayBuffer>;
  uses: Uint8Array<ArrayBuffer>;
  constants: Float64Array<ArrayBuffer>;
  constantCount = 1;
  readonly calls: { operator: Operator; inputs: Int32Array }[] = [];
  readonly roots: Int32Array;
  readonly leaves: Expression[] = [];

  constructor(rootCount: number) {
    const room = NODES_PER_ROOT * (rootCount + 1);
    this.code = new Uint8Array(room);
    this.first = new Int32Array(room);
    this.second = new Int32Array(room);
    this.uses = new Uint8Array(room);
    this.constants = new Float64Array(room / 4).fill(Number.NaN, 0, 1);
    this.roots = new Int32Array(rootCount);
  }

  constant(value: number): number {
    if (this.constantCount === this.constants.length) this.constants = widened(this.constants);
    this.constants[this.constantCount] = value;
    return ~this.constantCount++;
  }

  /** Counts one more use of a reference, and returns it. */
  use(reference: number): number {
    if (reference >= 0) this.uses[reference] = this.uses[reference] === 0 ? 1 : 2;
    return reference;
  }

  apply(code: number, first: number, second: number): number {
    return this.emit(code, this.use(first), this.use(second));
  }

  ifElse(condition: number, whenTrue: number, whenFalse: number): number {
    const taken = this.apply(codes.when, condition, whenTrue);
    const otherwise = this.apply(codes.when, this.apply(codes.not, condition, NONE), whenFalse);
    return this.apply(codes.add, taken, otherwise);
  }

  emit(code: number, first: number, second: number): number {
    const node = this.length++;
    if (node === this.code.length) {
      this.code = widened(this.code);
      this.first = widened(this.first);
      this.second = widened(this.second);
      this.uses = widened(this.uses);
    }
    this.code[node] = code;
    this.first[node] = first;
    this.second[node] = second;
    return node;
  }
}
