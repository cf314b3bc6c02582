import { Integers, NO_INTEGERS, Reals } from "@nadir/kernels/assembly/arrays";
import {
  FIXED_SLOT,
  GREATEST_EXPONENT,
  LEAST_EXPONENT,
  NONE,
  VARYING_SLOT,
  WHOLE_POWER,
} from "../../src/engine/protocol";
import * as codes from "../codes";
import { create, integers } from "../support/heap";
import { List } from "../support/list";
import { beginGroups, findGroup } from "./groups";
import { firstConstant, firstParameter, quantityOf } from "./lay-out";
import { tape } from "./tape";

/** The factors of the elements' terms. As quantities, they follow the tape's constants. */
export let termFactors = changetype<List<f64>>(0);

// The element being written. A token's fields hold positions below 256; elements are far shorter.
let tokens = NO_INTEGERS;
let slots = NO_INTEGERS;
let tokenCount = 0;
let slotCount = 0;
let owner = 0;
/** `base` plus the token of each node and quantity in this element; lower numbers are from earlier ones. */
let nodeToken = NO_INTEGERS;
let quantityToken = NO_INTEGERS;
let base = 1;

export function beginElements(): void {
  beginGroups(tape.length);
  termFactors = create<List<f64>>();
  termFactors.reserve(tape.length);
  tokens = integers(256);
  slots = integers(256);
  nodeToken = integers(tape.length);
  quantityToken = integers(firstConstant);
}

/** Adds the element Σ factors[i]·terms[i] to the group of its shape. */
export function addElement(quantity: i32, terms: Integers, factors: Reals, termCount: i32): void {
  base += tokenCount;
  tokenCount = 0;
  slotCount = 0;
  owner = quantity;
  for (let at = 0, total = 0; at < termCount; at++) {
    const factor = writeSlot(FIXED_SLOT, firstConstant + tape.constantCount + termFactors.length);
    termFactors.push(factors[at]);
    const term = write(codes.mul, factor, writeNode(terms[at]));
    total = at === 0 ? term : write(codes.add, total, term);
  }
  const group = findGroup(tokens, tokenCount, slotCount);
  group.owners.push(owner);
  for (let slot = 0; slot < slotCount; slot++) group.slots.push(slots[slot]);
}

/** Recurses no deeper than ELEMENT_SIZE. */
function writeNode(node: i32): i32 {
  if (node < 0) return writeSlot(FIXED_SLOT, firstConstant + ~node);
  const quantity = quantityOf[node];
  if (quantity >= 0 && quantity !== owner) {
    if (quantityToken[quantity] < base) {
      quantityToken[quantity] =
        base + writeSlot(quantity < firstParameter ? VARYING_SLOT : FIXED_SLOT, quantity);
    }
    return quantityToken[quantity] - base;
  }
  if (nodeToken[node] < base) {
    const code = tape.code[node];
    const second = tape.second[node];
    const a = writeNode(tape.first[node]);
    const position =
      code === codes.pow && second < 0 && isSmallWhole(tape.constants[~second])
        ? write(WHOLE_POWER, a, (tape.constants[~second] as i32) - LEAST_EXPONENT)
        : write(code, a, second === NONE ? a : writeNode(second));
    nodeToken[node] = base + position;
  }
  return nodeToken[node] - base;
}

function writeSlot(code: i32, quantity: i32): i32 {
  slots[slotCount++] = quantity;
  return write(code, 0, 0);
}

function write(code: i32, a: i32, b: i32): i32 {
  tokens[tokenCount] = (code << 16) | (a << 8) | b;
  return tokenCount++;
}

function isSmallWhole(exponent: f64): bool {
  return exponent === floor(exponent) && exponent >= LEAST_EXPONENT && exponent <= GREATEST_EXPONENT;
}
