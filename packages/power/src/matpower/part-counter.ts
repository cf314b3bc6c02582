/** Gives the parts on the same bus, or between the same two, the ids 1, 2, … as they come. */
export function partCounter(): (from: number, to: number) => string {
  const counts = new Map<string, number>();
  return (from, to) => {
    const key = from < to ? `${from} ${to}` : `${to} ${from}`;
    const count = (counts.get(key) ?? 0) + 1;
    counts.set(key, count);
    return String(count);
  };
}
