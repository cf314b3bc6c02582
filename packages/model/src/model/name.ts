/** A function is called only when the name is read, so a large model pays nothing for its names. */
export type Name = string | (() => string);

export function resolveName(name: Name | undefined, prefix: string, index: number): string {
  return typeof name === "function" ? name() : (name ?? `${prefix}[${index}]`);
}
