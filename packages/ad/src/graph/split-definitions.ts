import { codes } from "../functions/function-table.ts";
import { ElementCollector, type ElementList } from "../shapes/element-collector.ts";
import { IntList } from "../support/int-list.ts";
import { ELEMENT_SIZE, isLinear } from "./choose-intermediates.ts";
import type { Layout } from "./lay-out.ts";
import { NONE, type Tape } from "./record-tape.ts";

const { sub: SUB, neg: NEG, mul: MUL, div: DIV } = codes;

/** Each defined quantity is its offset, plus its linear terms, plus its nonlinear elements. */
export interface Parts {
  /** By defined quantity, counted from variableCount. */
  readonly offsets: Float64Array;
  /** Terms owner += coefficient·source, in the order of their owners. */
  readonly linear: {
    readonly owners: Int32Array;
    readonly sources: Int32Array;
    readonly coefficients: Float64Array;
  };
  readonly elements: readonly ElementList[];
  /** The values of the quantities from firstConstant on. */
  readonly constants: readonly number[];
}

export function splitDefinitions(tape: Tape, layout: Layout, size: Uint8Array): Parts {
  const { definitions, variableCount } = layout;
  const splitter = new Splitter(tape, layout, size);
  const offsets = new Float64Array(definitions.length);
  for (let at = 0; at < definitions.length; at++) {
    if (definitions[at] !== NONE) offsets[at] = splitter.split(variableCount + at, definitions[at]);
  }
  const { owners, sources, coefficients, collector } = splitter;
  return {
    offsets,
    linear: { owners: owners.view(), sources: sources.view(), coefficients: new Float64Array(coefficients) },
    elements: collector.lists,
    constants: collector.constants,
  };
}

class Splitter {
  readonly owners = new IntList();
  readonly sources = new IntList();
  readonly coefficients: number[] = [];
  readonly collector: ElementCollector;
  private readonly tape: Tape;
  private readonly quantityOf: Int32Array;
  private readonly size: Uint8Array;
  private readonly waiting: number[] = [];
  private readonly waitingFactors: number[] = [];
  private readonly terms: number[] = [];
  private readonly termFactors: number[] = [];

  constructor(tape: Tape, layout: Layout, size: Uint8Array) {
    this.tape = tape;
    this.quantityOf = layout.quantityOf;
    this.size = size;
    this.collector = new ElementCollector(tape, layout);
  }

  /** Walks down the linear top of a definition, and returns its offset. */
  split(owner: number, root: number): number {
    const { quantityOf, waiting, waitingFactors, terms, termFactors } = this;
    const { code, first, second, constants } = this.tape;
    let offset = 0;
    let termCount = 0;
    let termSize = 0;
    let height = 0;
    let node = root;
    let factor = 1;
    for (;;) {
      if (node < 0) {
        offset += factor * constants[~node];
      } else if (quantityOf[node] >= 0 && quantityOf[node] !== owner) {
        this.owners.push(owner);
        this.sources.push(quantityOf[node]);
        this.coefficients.push(factor);
      } else if (isLinear(code[node], first[node], second[node])) {
        const operation = code[node];
        if (operation === MUL) factor *= constants[~first[node]];
        else if (operation === DIV) factor /= constants[~second[node]];
        else if (operation === NEG) factor = -factor;
        else {
          waiting[height] = second[node];
          waitingFactors[height++] = operation === SUB ? -factor : factor;
        }
        node = operation === MUL ? second[node] : first[node];
        continue;
      } else {
        terms[termCount] = node;
        termFactors[termCount++] = factor;
        termSize += this.size[node] + 2;
      }
      if (height === 0) break;
      node = waiting[--height];
      factor = waitingFactors[height];
    }
    // The few terms of a short row tend to share variables and subexpressions, so they make one element.
    const together = termSize <= ELEMENT_SIZE ? termCount : 1;
    for (let at = 0; at < termCount; at += together)
      this.collector.add(owner, terms, termFactors, at, at + together);
    return offset;
  }
}
