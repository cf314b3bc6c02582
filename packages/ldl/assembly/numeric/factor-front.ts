import { Reals } from "@nadir/kernels/assembly/arrays";
import { choosePivot, isPairStableInPlace, isStableInPlace } from "./choose-pivot";
import { Front } from "./front";
import { eliminatePair, eliminateSingle } from "./pivots";
import { updateByOne, updateByTwo, updateTrailing } from "./update-columns";

const PANEL_WIDTH = 32;
/** Choosing well within a front adds no fill, so a lax threshold serves only to avoid a delay. */
const PREFERRED_THRESHOLD: f64 = 1e-3;

/**
 * Eliminates as many candidates as is stable and leaves the Schur complement in the other columns.
 * Pivots come from a window of columns that is kept up to date; the columns beyond it are updated in one
 * block when it has no pivot left, and then it widens. `unscaled` has room for one column per candidate.
 */
export function factorFront(front: Front, threshold: f64, unscaled: Reals): void {
  let step = 0;
  let windowEnd = 0;
  do {
    const untried = windowEnd;
    const panelStart = step;
    windowEnd = min(front.candidates, windowEnd + PANEL_WIDTH);
    step = factorPanel(front, step, untried, windowEnd, max(threshold, PREFERRED_THRESHOLD), unscaled);
    if (step < windowEnd && threshold < PREFERRED_THRESHOLD) {
      step = factorPanel(
        front,
        step,
        step,
        windowEnd,
        threshold,
        unscaled.from((step - panelStart) * front.size),
      );
    }
    if (step > panelStart) updateTrailing(front, windowEnd, panelStart, step - panelStart, unscaled);
  } while (windowEnd < front.candidates);
  front.eliminated = step;
}

function factorPanel(front: Front, start: i32, untried: i32, end: i32, threshold: f64, unscaled: Reals): i32 {
  const size = front.size;
  let step = start;
  let candidate = untried;
  // Going round the window keeps a rejected column from being tried again after every pivot.
  for (let rejected = 0; rejected < end - step; candidate++) {
    if (candidate < step || candidate >= end) candidate = step;
    let order = candidate === step ? orderInPlace(front, step, end, threshold) : 0;
    if (order === 0) order = choosePivot(front, step, candidate, end, threshold);
    if (order === 0) {
      rejected++;
      continue;
    }
    const copy = unscaled.from((step - start) * size);
    const lower = front.column(step);
    if (order === 1) {
      eliminateSingle(front, step, copy);
      updateByOne(size, step + 1, end, lower.from(size), lower, copy);
    } else {
      eliminatePair(front, step, copy);
      updateByTwo(size, step + 2, end, lower.from(2 * size), lower, copy);
      candidate += i32(candidate === step);
    }
    step += order;
    rejected = 0;
  }
  return step;
}

/** The order of a pivot that needs no search and no exchange, or 0. */
function orderInPlace(front: Front, step: i32, end: i32, threshold: f64): i32 {
  if (isStableInPlace(front, step, threshold)) return 1;
  // A pair that is only barely stable is worth a search for a better mate.
  return step + 1 < end && isPairStableInPlace(front, step, max(threshold, PREFERRED_THRESHOLD)) ? 2 : 0;
}
