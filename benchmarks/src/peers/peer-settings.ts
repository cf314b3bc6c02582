import { availableParallelism } from "node:os";
import type { PeerRun, PeerSettings } from "./solve-with-ipopt.ts";

/** MUMPS's orderings: approximate minimum degree, approximate minimum fill, and its own choice. */
const ORDERINGS = [0, 2, 7];

export const THREAD_COUNTS = [...new Set([1, availableParallelism()])];

/** The settings among which the peer's fastest is found by trial. */
export const PEER_CANDIDATES: readonly PeerSettings[] = THREAD_COUNTS.flatMap((threads) =>
  ORDERINGS.map((order) => ({ threads, options: ["tol=1e-6", `mumps_pivot_order=${order}`] })),
);

export function describePeer(
  { version }: PeerRun,
  { options, threads, precision }: PeerSettings,
  howChosen = `That is the fastest of ${PEER_CANDIDATES.length} settings tried in this run.`,
): string {
  const hessians = options.includes("hessian_approximation=limited-memory") ? "L-BFGS" : "exact Hessians";
  const derivatives = precision ? `${hessians}, ${precision} derivatives of the network` : hessians;
  return `Peer: Ipopt ${version}, ${derivatives}, \`${options.join(" ")}\`, BLAS threads: ${threads}. ${howChosen}`;
}
