import { drawStatus, isInteractive } from "./streams.ts";

/** In milliseconds. Work that ends sooner shows nothing. */
const DELAY = 1000;
const REDRAW_INTERVAL = 100;

/** Takes a function, as most calls draw nothing. */
export type ShowStatus = (describe: () => string) => void;

/** Shows how far work has come, after the seconds since now, if standard error is a terminal. */
export function startStatusLine(): ShowStatus | undefined {
  if (!isInteractive()) return undefined;
  const started = performance.now();
  let due = started + DELAY;
  return (describe) => {
    const now = performance.now();
    if (now < due) return;
    due = now + REDRAW_INTERVAL;
    drawStatus(`${Math.floor((now - started) / 1000)} s: ${describe()}`);
  };
}
