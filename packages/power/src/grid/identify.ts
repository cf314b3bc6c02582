import type { BranchKey, DeviceKey } from "./grid.ts";

export function deviceKey({ bus, id }: DeviceKey): string {
  return `${bus} ${id}`;
}

/** The same from either end. */
export function branchKey({ from, to, id }: BranchKey): string {
  return `${Math.min(from, to)} ${Math.max(from, to)} ${id}`;
}

export function describeUnit({ bus, id }: DeviceKey): string {
  return `unit ${id} at bus ${bus}`;
}

export function describeBranch({ from, to, id }: BranchKey): string {
  return `branch ${from}-${to} circuit ${id}`;
}

export function describeDcLine({ from, to, id }: BranchKey): string {
  return `DC line ${from}-${to} circuit ${id}`;
}

export function describeLoad({ bus, id }: DeviceKey): string {
  return `load ${id} at bus ${bus}`;
}
