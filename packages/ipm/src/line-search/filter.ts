/** Pairs of objective and infeasibility that a new point must improve on in one of the two. */
export class Filter {
  private entries: { readonly objective: number; readonly infeasibility: number }[] = [];

  accepts(objective: number, infeasibility: number): boolean {
    return this.entries.every(
      (entry) => objective <= entry.objective || infeasibility <= entry.infeasibility,
    );
  }

  add(objective: number, infeasibility: number): void {
    this.entries = this.entries.filter(
      (entry) => entry.objective < objective || entry.infeasibility < infeasibility,
    );
    this.entries.push({ objective, infeasibility });
  }

  clear(): void {
    this.entries = [];
  }
}
