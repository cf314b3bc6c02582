/** Drops the last two digits, in which a change of units leaves noise such as 21.700000000000003. */
export function roundOff(value: number): number {
  return Number.isInteger(value) ? value : Number(value.toPrecision(15));
}
