// Each defined quantity is its offset, plus its linear terms, plus its nonlinear elements.
import { NO_INTEGERS, NO_REALS } from "@nadir/kernels/assembly/arrays";
import { NONE } from "../../src/engine/protocol";
import * as codes from "../codes";
import { create, integers, reals } from "../support/heap";
import { List } from "../support/list";
import { ELEMENT_SIZE, isLinear, treeSize } from "./choose-intermediates";
import { addElement, beginElements } from "./collect-elements";
import { definitions, firstParameter, quantityOf, variableCount } from "./lay-out";
import { tape } from "./tape";

/** By defined quantity. */
export let offsets = NO_REALS;
/** Quantity q has the terms coefficient·source from linearStart[q] up to linearStart[q + 1]. */
export let linearStart = NO_INTEGERS;
export let linearSources = changetype<List<i32>>(0);
export let linearCoefficients = changetype<List<f64>>(0);

let waiting = NO_INTEGERS;
let waitingFactors = NO_REALS;
let terms = changetype<List<i32>>(0);
let factors = changetype<List<f64>>(0);

export function splitDefinitions(): void {
  beginElements();
  offsets = reals(firstParameter);
  linearStart = integers(firstParameter + 1);
  linearSources = create<List<i32>>();
  linearSources.reserve(tape.length);
  linearCoefficients = create<List<f64>>();
  linearCoefficients.reserve(tape.length);
  waiting = integers(tape.length);
  waitingFactors = reals(tape.length);
  terms = create<List<i32>>();
  factors = create<List<f64>>();
  for (let quantity = variableCount; quantity < firstParameter; quantity++) {
    if (definitions[quantity] !== NONE) split(quantity);
    linearStart[quantity + 1] = linearSources.length;
  }
}

/** Walks down the linear top of a definition. */
function split(owner: i32): void {
  terms.length = 0;
  factors.length = 0;
  let termSize = 0;
  let height = 0;
  let node = definitions[owner];
  let factor: f64 = 1;
  while (true) {
    if (node < 0) {
      offsets[owner] += factor * tape.constants[~node];
    } else if (quantityOf[node] >= 0 && quantityOf[node] !== owner) {
      linearSources.push(quantityOf[node]);
      linearCoefficients.push(factor);
    } else if (isLinear(node)) {
      const code = tape.code[node];
      if (code === codes.mul) factor *= tape.constants[~tape.first[node]];
      else if (code === codes.div) factor /= tape.constants[~tape.second[node]];
      else if (code === codes.neg) factor = -factor;
      else {
        waiting[height] = tape.second[node];
        waitingFactors[height++] = code === codes.sub ? -factor : factor;
      }
      node = code === codes.mul ? tape.second[node] : tape.first[node];
      continue;
    } else {
      terms.push(node);
      factors.push(factor);
      termSize += treeSize[node] + 2;
    }
    if (height === 0) break;
    node = waiting[--height];
    factor = waitingFactors[height];
  }
  // The few terms of a short row tend to share variables and subexpressions, so they make one element.
  const together = termSize <= ELEMENT_SIZE ? terms.length : 1;
  for (let at = 0; at < terms.length; at += together) {
    addElement(owner, terms.integers().from(at), factors.reals().from(at), together);
  }
}
