import { InputError } from "@nadir/files";
import { describeJson, isJsonObject, parseJson } from "@nadir/files/internal/json";

/** For each input of a network, flattened row by row. An absent bound is infinite. */
export interface OmltBounds {
  readonly lower: number[];
  readonly upper: number[];
}

/** What the bounds belong to. */
export interface ParseOmltBoundsOptions {
  /** Of the network's input. */
  readonly shape: readonly number[];
  /** The name that error messages give the file. */
  readonly file?: string | undefined;
}

type Refuse = (reason: string) => never;

const ENTRY = '{"key": 0, "lower_bound": -1, "upper_bound": 1}';

/** Reads the input bounds that OMLT saves beside a model: a list of keys, each a flat index or one index for each axis. */
export function parseOmltBounds(
  content: Uint8Array | string,
  { shape, file }: ParseOmltBoundsOptions,
): OmltBounds {
  const entries = parseJson(content, { file });
  if (!Array.isArray(entries)) {
    throw new InputError({
      file,
      reason: `expected a list such as [${ENTRY}], but found ${describeJson(entries)}`,
    });
  }
  const size = shape.reduce((product, length) => product * length, 1);
  const lower = new Array<number>(size).fill(-Infinity);
  const upper = new Array<number>(size).fill(Infinity);
  const seen = new Set<number>();
  entries.forEach((entry: unknown, position) => {
    const refuse: Refuse = (reason) => {
      throw new InputError({ file, place: `entry ${position + 1}`, reason });
    };
    if (!isJsonObject(entry)) refuse(`expected an object such as ${ENTRY}, but found ${describeJson(entry)}`);
    const index = Array.isArray(entry.key)
      ? flatIndex(entry.key, shape, refuse)
      : checkIndex(entry.key, size, refuse);
    if (seen.has(index)) refuse("an earlier entry has the same key");
    seen.add(index);
    lower[index] = readBound(entry, "lower_bound", -Infinity, refuse);
    upper[index] = readBound(entry, "upper_bound", Infinity, refuse);
    if (lower[index] > upper[index])
      refuse(`the lower bound ${lower[index]} is above the upper bound ${upper[index]}`);
  });
  return { lower, upper };
}

/** A key may leave out leading axes of length one, as OMLT does with an open batch axis. */
function flatIndex(key: readonly unknown[], shape: readonly number[], refuse: Refuse): number {
  const skipped = shape.length - key.length;
  if (skipped < 0 || shape.slice(0, skipped).some((length) => length !== 1)) {
    refuse(`a key of length ${key.length} does not fit an input of shape [${shape.join(", ")}]`);
  }
  return shape
    .slice(skipped)
    .reduce((index, length, axis) => index * length + checkIndex(key[axis], length, refuse), 0);
}

function checkIndex(index: unknown, length: number, refuse: Refuse): number {
  if (typeof index === "number" && Number.isInteger(index) && index >= 0 && index < length) return index;
  return refuse(`expected an index from 0 to ${length - 1} in "key", but found ${describeJson(index)}`);
}

function readBound(
  entry: Readonly<Record<string, unknown>>,
  name: string,
  absent: number,
  refuse: Refuse,
): number {
  const bound = entry[name];
  if (bound === null || bound === absent) return absent;
  if (typeof bound === "number" && Number.isFinite(bound)) return bound;
  return refuse(`expected a number or null in "${name}", but found ${describeJson(bound)}`);
}
