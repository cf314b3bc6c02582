import { codes, functionTable } from "../functions/function-table.ts";
import { NUMBER, SLOT } from "./formula.ts";
import { type Binding, KEEP, type Loop, RECALL, type Routine } from "./routine.ts";

const { add: ADD, sub: SUB, mul: MUL, neg: NEG, square: SQUARE } = codes;
const functions = functionTable.map((entry) => entry.value);

/** Runs a routine without generating code. It does the same arithmetic in the same order as generateLoop. */
export function interpretLoop({ instructions, outputs }: Routine, binding: Binding): Loop {
  const { slotCount, cacheCount, slots, cache, owners, targets, weighted } = binding;
  const registers = new Float64Array(instructions.length);
  const steps = new Int32Array(3 * instructions.length);
  instructions.forEach(({ code, a, b }, at) => {
    if (code === NUMBER) registers[at] = a;
    steps[3 * at] = code;
    steps[3 * at + 1] = a;
    steps[3 * at + 2] = b;
  });
  return (from, to, values, sums, weights) => {
    for (let element = from; element < to; element++) {
      const weight = weighted ? weights[owners[element]] : 1;
      if (weight === 0) continue;
      for (let at = 0; at < registers.length; at++) {
        const code = steps[3 * at];
        const a = steps[3 * at + 1];
        const b = steps[3 * at + 2];
        if (code === MUL) registers[at] = registers[a] * registers[b];
        else if (code === SLOT) registers[at] = values[slots[element * slotCount + a]];
        else if (code === ADD) registers[at] = registers[a] + registers[b];
        else if (code === SUB) registers[at] = registers[a] - registers[b];
        else if (code === NEG) registers[at] = -registers[a];
        else if (code === SQUARE) registers[at] = registers[a] * registers[a];
        else if (code === RECALL) registers[at] = cache[element * cacheCount + a];
        else if (code === KEEP) cache[element * cacheCount + a] = registers[b];
        else if (code !== NUMBER) registers[at] = functions[code](registers[a], registers[b]);
      }
      for (let at = 0; at < outputs.length; at++) {
        sums[targets[element * outputs.length + at]] += weight * registers[outputs[at]];
      }
    }
  };
}
