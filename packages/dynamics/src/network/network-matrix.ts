import type { Admittance, AdmittanceMatrix } from "@nadir/power";
import { analyzeLu, type SparseLu } from "@sparse/ldl/lu";

/**
 * The complex admittance matrix as a real one, with bus k's real part at 2k and its imaginary part at 2k + 1.
 * Each place is a 2×2 block, stored by rows. The diagonal's blocks come first, in the buses' order.
 */
export class NetworkMatrix {
  readonly values: Float64Array;
  readonly factors: SparseLu;
  private readonly blocks = new Map<number, number>();
  private readonly busCount: number;

  constructor({ buses, entries }: AdmittanceMatrix) {
    this.busCount = buses.length;
    const places = [
      ...buses.map((_, bus) => ({ row: bus, column: bus })),
      ...entries.filter(({ row, column }) => row !== column),
    ];
    for (const [block, { row, column }] of places.entries())
      this.blocks.set(row * this.busCount + column, block);
    this.values = new Float64Array(4 * places.length);
    this.factors = analyzeLu({
      size: 2 * buses.length,
      rows: places.flatMap(({ row }) => [2 * row, 2 * row, 2 * row + 1, 2 * row + 1]),
      // Susceptances are the large entries, so swapping each pair of columns puts them on the diagonal.
      columns: places.flatMap(({ column }) => [2 * column + 1, 2 * column, 2 * column + 1, 2 * column]),
    });
  }

  add(row: number, column: number, { conductance, susceptance }: Admittance, scale = 1): void {
    const at = 4 * (this.blocks.get(row * this.busCount + column) as number);
    this.values[at] += scale * conductance;
    this.values[at + 1] -= scale * susceptance;
    this.values[at + 2] += scale * susceptance;
    this.values[at + 3] += scale * conductance;
  }
}
