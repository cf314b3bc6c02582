import { distance } from "fastest-levenshtein";

const SHORTEST_STEM = 3;

const bare = (word: string): string => word.toLowerCase().replace(/^-+/, "").replaceAll("_", "-");
const letters = (word: string): string => [...word].sort().join("");

/** The known word that was most likely meant, if any is near. */
export function nearestWord(typed: string, known: readonly string[]): string | undefined {
  const word = bare(typed);
  const gaps = known.map((candidate) => gap(word, bare(candidate)));
  const least = Math.min(...gaps);
  return Number.isFinite(least) ? known[gaps.indexOf(least)] : undefined;
}

/** A sentence to end a message with, or nothing. */
export function didYouMean(word: string | undefined): string {
  return word === undefined ? "" : ` (Did you mean ${word}?)`;
}

/** In edits, and infinite if too far. Swapped letters, and a word that is cut short or spelt out, count for less. */
function gap(word: string, candidate: string): number {
  const edits = distance(word, candidate);
  if (edits === 2 && letters(word) === letters(candidate)) return 0.5;
  const isCutShort = word !== "" && candidate.startsWith(word);
  const isSpeltOut = candidate.length >= SHORTEST_STEM && word.startsWith(candidate);
  if (isCutShort || isSpeltOut) return edits <= 1 ? edits / 2 : 2 - 1 / edits;
  return edits <= Math.max(1, (word.length + 1) / 3) ? edits : Infinity;
}
