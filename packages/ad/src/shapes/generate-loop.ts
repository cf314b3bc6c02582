import { functionTable } from "../functions/function-table.ts";
import { type Instruction, NUMBER, SLOT } from "./formula.ts";
import { type Binding, KEEP, type Loop, RECALL, type Routine } from "./routine.ts";

/**
 * Writes a routine as a JavaScript loop; undefined where generating code is forbidden.
 * The text holds only positions and the function table's own numbers: a model's constants arrive through slots.
 */
export function generateLoop({ instructions, outputs }: Routine, binding: Binding): Loop | undefined {
  const called = new Set(instructions.map(({ code }) => code).filter((code) => code >= 0));
  const weight = binding.weighted ? "weight * " : "";
  const source = `"use strict";
    const { slots, cache, owners, targets } = binding;
    ${[...called].map((code) => `const f${code} = table[${code}].value;`).join("\n")}
    return function loop(from, to, values, sums, weights) {
      ${instructions.map(({ code }, at) => (repeats(code) ? `let r${at} = NaN, last${at} = NaN;` : "")).join("")}
      for (let element = from; element < to; element++) {
        ${binding.weighted ? "const weight = weights[owners[element]]; if (weight === 0) continue;" : ""}
        const slot = element * ${binding.slotCount}, place = element * ${binding.cacheCount};
        const target = element * ${outputs.length};
        ${instructions.map(statement).join("\n")}
        ${outputs.map((output, at) => `sums[targets[target + ${at}]] += ${weight}r${output};`).join("\n")}
      }
    };`;
  try {
    return new Function("table", "binding", source)(functionTable, binding);
  } catch (error) {
    if (error instanceof SyntaxError) throw error;
    return undefined;
  }
}

/** Neighbouring elements often take the sine of the same angle, so a costly function remembers its last result. */
function repeats(code: number): boolean {
  return code >= 0 && !functionTable[code].cheap && functionTable[code].value.length === 1;
}

function statement({ code, a, b }: Instruction, at: number): string {
  if (code === NUMBER) return `const r${at} = ${a};`;
  if (code === SLOT) return `const r${at} = values[slots[slot + ${a}]];`;
  if (code === RECALL) return `const r${at} = cache[place + ${a}];`;
  if (code === KEEP) return `cache[place + ${a}] = r${b};`;
  // 0 and −0 are equal, but their results may differ.
  if (repeats(code)) return `if (r${a} !== last${at} || r${a} === 0) r${at} = f${code}(last${at} = r${a});`;
  const { infix, value } = functionTable[code];
  if (infix) return `const r${at} = r${a} ${infix} r${b};`;
  return `const r${at} = f${code}(${value.length === 1 ? `r${a}` : `r${a}, r${b}`});`;
}
