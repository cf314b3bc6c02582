import { round, text } from "../figures/parts.ts";
import { element, type Markup } from "../html/elements.ts";
import type { Point } from "./lay-out.ts";

export const at = ({ x, y }: Point, ...content: Markup[]): Markup =>
  element("g", { transform: `translate(${round(x)} ${round(y)})` }, content);

/** Thousands of strokes as one element, which keeps a large figure small and quick. With round ends, one of no length is a dot. */
export function strokes(style: string, ends: readonly (readonly [start: Point, end?: Point])[]): Markup {
  const moves = ends.map(([start, end = start]) => {
    const [x, y] = [Math.round(start.x), Math.round(start.y)];
    return `M${x} ${y}l${Math.round(end.x) - x} ${Math.round(end.y) - y}`;
  });
  return ends.length > 0 && element("path", { class: style, d: [...new Set(moves)].join("") });
}

export interface Label extends Point {
  readonly content: string;
  readonly style: string;
}

const LETTER = { width: 7, height: 13 };

/** Centres each label on its point, or as near as the width allows. One that would cover an earlier one is left out. */
export function labels(wanted: readonly Label[], width: number): Markup {
  const placed: (Label & { half: number })[] = [];
  for (const label of wanted) {
    const half = (LETTER.width * label.content.length) / 2;
    const x = Math.min(width - half, Math.max(half, label.x));
    const isFree = placed.every(
      (other) => Math.abs(other.x - x) > other.half + half || Math.abs(other.y - label.y) > LETTER.height,
    );
    if (isFree) placed.push({ ...label, x, half });
  }
  return placed.map(({ x, y, content, style }) => text(x, y + 4, content, "middle", `halo ${style}`));
}
