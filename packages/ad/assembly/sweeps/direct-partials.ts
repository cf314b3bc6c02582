import { NO_REALS } from "@nadir/kernels/assembly/arrays";
import { countEntries, groups } from "../graph/groups";
import { firstParameter, variableCount } from "../graph/lay-out";
import { linearCoefficients, linearSources, linearStart } from "../graph/split-definitions";
import { checkSize, integers, reals } from "../support/heap";
import { mergeEntries, Pattern } from "../support/merge-entries";

/** The derivatives of each defined quantity by the variables and intermediates that it reads directly. */
export let direct = changetype<Pattern>(0);
/** What the linear terms add to each of them. */
export let constantPartials = NO_REALS;

/** Needs the entries of the groups' gradients, and sets their targets. */
export function planDirectPartials(): void {
  const most = countEntries() + linearSources.length;
  checkSize(most);
  const rows = integers(most as i32);
  const columns = integers(most as i32);
  let count = 0;
  for (let owner = variableCount; owner < firstParameter; owner++) {
    for (let term = linearStart[owner]; term < linearStart[owner + 1]; term++) {
      if (linearSources[term] >= firstParameter) continue;
      rows[count] = owner;
      columns[count++] = linearSources[term];
    }
  }
  for (let at = 0; at < groups.length; at++) {
    const group = groups[at];
    group.targets = rows.from(count);
    for (let element = 0; element < group.owners.length; element++) {
      const slots = group.slots.integers().from(element * group.slotCount);
      for (let entry = 0; entry < group.entryCount; entry++) {
        rows[count] = group.owners[element];
        columns[count++] = slots[group.rowSlots[entry]];
      }
    }
  }
  direct = mergeEntries(rows, columns, count, firstParameter);

  constantPartials = reals(direct.entryCount);
  for (let term = 0, pair = 0; term < linearSources.length; term++) {
    if (linearSources[term] >= firstParameter) continue;
    const entry = rows[pair++];
    constantPartials[entry] += linearCoefficients[term];
  }
}
