// The update of a large front by the dense kernel. An entry's sum is the same in any strip of columns, so threads change no bit.
import { Reals } from "@nadir/kernels/assembly/arrays";
import { updateLower } from "@nadir/kernels/assembly/gemm";
import { create } from "@nadir/kernels/assembly/heap";
import { shareOut } from "@nadir/kernels/assembly/team";
import { Front } from "./front";
import { Job } from "./jobs";

/** Multiplications from which waking other threads pays. */
const SHARED_WORK = 250_000;
/** Each strip packs L anew, so narrow ones waste work. Wide ones leave threads idle at the end. */
const NARROWEST_STRIP = 32;
const WIDEST_STRIP = 128;

/** Subtracts L·Wᵀ from the columns from `first` on, where L is the `depth` columns from `pivot` and W is `unscaled`. */
@unmanaged
export class TiledUpdate {
  threads: i32;
  front: Front;
  first: i32;
  pivot: i32;
  depth: i32;
  unscaled: Reals;
  stripWidth: i32;

  run(front: Front, first: i32, pivot: i32, depth: i32, unscaled: Reals): void {
    const count = front.size - first;
    this.front = front;
    this.first = first;
    this.pivot = pivot;
    this.depth = depth;
    this.unscaled = unscaled;
    if (this.threads === 1 || (count as i64) * count * depth < 2 * SHARED_WORK) {
      this.stripWidth = count;
      this.updateStrip(0);
      return;
    }
    const width = min(max((count / (4 * this.threads)) & ~3, NARROWEST_STRIP), WIDEST_STRIP);
    this.stripWidth = width;
    shareOut(Job.Strips, changetype<usize>(this), (count + width - 1) / width);
  }

  updateStrip(strip: i32): void {
    const front = this.front;
    const size = front.size;
    const start = this.first + strip * this.stripWidth;
    const rows = size - start;
    const lower = front.column(this.pivot).address(start);
    const weights = this.unscaled.address(start);
    const target = front.entry(start, start);
    updateLower(rows, min(this.stripWidth, rows), this.depth, lower, size, weights, size, target, size);
  }
}

export function createTiledUpdate(threads: i32): TiledUpdate {
  const update = create<TiledUpdate>();
  update.threads = threads;
  return update;
}
