import { NO_INTEGERS } from "@nadir/kernels/assembly/arrays";
import { groups } from "../graph/groups";
import { callAt, firstParameter } from "../graph/lay-out";
import { integers } from "../support/heap";
import { direct } from "./direct-partials";
import { chained } from "./gradient-pattern";

/** By quantity: 0 if it is affine in the variables. Its gradient is then chained once, and it needs no adjoint. */
export let isCurved = NO_INTEGERS;

/** Needs the entries of the groups' gradients, and the gradient pattern. */
export function findCurved(): void {
  isCurved = integers(firstParameter);
  for (let at = 0; at < groups.length; at++) {
    const group = groups[at];
    if (group.entryCount === 0) continue;
    for (let element = 0; element < group.owners.length; element++) isCurved[group.owners[element]] = 1;
  }
  for (let at = 0; at < chained.length; at++) {
    const quantity = chained[at];
    const call = callAt(quantity);
    let any = isCurved[quantity];
    if (call) {
      if (!call.isLinear) any = 1;
      for (let input = call.firstInput; input < quantity; input++) any |= isCurved[input];
    } else {
      for (let entry = direct.start[quantity]; entry < direct.start[quantity + 1]; entry++) {
        any |= isCurved[direct.columns[entry]];
      }
    }
    isCurved.from(quantity).fill(call ? call.outputCount : 1, any);
  }
}
