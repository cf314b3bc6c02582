import { Reals } from "@nadir/kernels/assembly/arrays";
import { choosePivot, isStableInPlace } from "./choose-pivot";
import { Front } from "./front";
import { eliminatePair, eliminateSingle } from "./pivots";
import { updateByOne, updateColumns, updateTrailing } from "./update-columns";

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
  let step = start;
  let candidate = untried;
  // Going round the window keeps a rejected column from being tried again after every pivot.
  for (let rejected = 0; rejected < end - step; candidate++) {
    if (candidate < step || candidate >= end) candidate = step;
    const order =
      candidate === step && isStableInPlace(front, step, threshold)
        ? 1
        : choosePivot(front, step, candidate, end, threshold);
    if (order === 0) {
      rejected++;
      continue;
    }
    const copy = unscaled.from((step - start) * front.size);
    if (order === 1) eliminateSingle(front, step, copy);
    else eliminatePair(front, step, copy);
    if (order === 1) updateByOne(front, step, end, copy);
    else updateColumns(front, step + 2, end, step, 2, copy);
    step += order;
    rejected = 0;
  }
  return step;
}
