import type { BranchKey } from "@nadir/power";
import { isOverloaded, type ShownBranch } from "../data/grid-state.ts";
import { round, withTooltip } from "../figures/parts.ts";
import { element, type Markup } from "../html/elements.ts";
import { fixedOrDash } from "../html/words.ts";
import type { Point } from "./lay-out.ts";
import { at, type Label, strokes } from "./marks.ts";
import type { Sheet } from "./place-buses.ts";

/** In the order of drawing, so that what matters most lies on top. */
export const BANDS = {
  unrated: "No rating",
  low: "Under 50%",
  medium: "50–80%",
  high: "80–100%",
  over: "Overloaded",
  out: "Out of service",
} as const;
export type Band = keyof typeof BANDS;

export const CROSS = element("path", { class: "lost", d: "M-9-9L9 9M-9 9L9-9" });

/** On a crowded sheet, only this many branches are elements of their own, with a tooltip. */
const MOST_SINGLED_OUT = 40;
const LABELLED = { least: 3, most: 10, from: 99 };
const CIRCUIT_GAP = 14;

export function bandOf(branch: ShownBranch): Band {
  const { mva, loading } = branch;
  if (mva === undefined) return "out";
  if (loading === undefined) return "unrated";
  return isOverloaded(branch) ? "over" : loading >= 80 ? "high" : loading >= 50 ? "medium" : "low";
}

const pairOf = ({ from, to }: BranchKey): string => `${Math.min(from, to)} ${Math.max(from, to)}`;

/** `ranked` has the most loaded first. */
export function drawBranches(
  { places, isDetailed }: Sheet,
  ranked: readonly ShownBranch[],
  nameOf: (bus: number) => string,
): { lines: Markup; crosses: Markup; labels: Label[] } {
  const shown = ranked.filter(({ from, to }) => places.has(from) && places.has(to));
  const endsOf = ({ from, to }: BranchKey) =>
    [places.get(Math.min(from, to)), places.get(Math.max(from, to))] as [Point, Point];
  const isSingledOut = ({ isLost }: ShownBranch, rank: number) =>
    isDetailed || isLost || rank < MOST_SINGLED_OUT;
  const singled = shown.filter(isSingledOut);
  const crowd = shown.filter((branch, rank) => !isSingledOut(branch, rank));
  const circuits = new Map<string, ShownBranch[]>();
  for (const branch of singled)
    circuits.set(pairOf(branch), [...(circuits.get(pairOf(branch)) ?? []), branch]);

  const drawn = singled.map((branch) => {
    const [start, end] = endsOf(branch);
    const parallel = circuits.get(pairOf(branch)) as ShownBranch[];
    // Parallel circuits bow apart.
    const bow =
      (CIRCUIT_GAP * (parallel.indexOf(branch) - (parallel.length - 1) / 2)) /
      (Math.hypot(end.x - start.x, end.y - start.y) || 1);
    const across = (share: number): Point => ({
      x: (start.x + end.x) / 2 + share * bow * (start.y - end.y),
      y: (start.y + end.y) / 2 + share * bow * (end.x - start.x),
    });
    const [from, control, to] = [start, across(1), end].map(({ x, y }) => `${round(x)} ${round(y)}`);
    const band = bandOf(branch);
    const path = element("path", { class: `branch ${band}`, d: `M${from}Q${control} ${to}` });
    return { branch, band, middle: across(0.5), line: withTooltip(describeFlow(branch, nameOf), path) };
  });
  return {
    lines: Object.keys(BANDS).map((band) => [
      strokes(`branch ${band}`, crowd.filter((branch) => bandOf(branch) === band).map(endsOf)),
      drawn
        .filter((one) => one.band === band)
        .map(({ line }) => line)
        .reverse(),
    ]),
    crosses: drawn.map(({ branch, middle }) => branch.isLost && at(middle, CROSS)),
    labels: drawn.slice(0, LABELLED.most).flatMap(({ branch: { loading }, band, middle: { x, y } }, rank) =>
      loading !== undefined && (rank < LABELLED.least || loading >= LABELLED.from)
        ? // On a crowded sheet, a label would hide its branch.
          { x, y: isDetailed ? y : y - 14, content: `${fixedOrDash(loading, 0)}%`, style: `loading ${band}` }
        : [],
    ),
  };
}

export function describeFlow(
  { from, to, id, mva, loading, cause }: ShownBranch,
  nameOf: (bus: number) => string,
): string {
  const name = `${nameOf(from)} to ${nameOf(to)}, circuit ${id}`;
  if (mva === undefined) return `${name}: out of service`;
  const share = loading === undefined ? "no rating" : `${fixedOrDash(loading, 1)}%`;
  return `${name}: ${fixedOrDash(mva, 1)} MVA, ${share}${cause ? `, after ${cause}` : ""}`;
}
