import { usableThreads } from "./generated/team.ts";
import { SHARED_WORK } from "./shared-work.ts";

/**
 * The `threads` for a workspace whose largest product has `multiplyAdds`: 1 if that is too small to share, or else
 * up to `most`. That defaults to the cores that the process may use, and to 1 in a worker or a browser.
 */
export function threadsFor(multiplyAdds: number, most?: number): number {
  checkThreads(most ?? 1);
  return multiplyAdds < SHARED_WORK ? 1 : usableThreads(most);
}

export function checkThreads(threads: number): void {
  if (Number.isInteger(threads) && threads >= 1) return;
  throw new RangeError(`threads must be a whole number, 1 or more, not ${threads}`);
}
