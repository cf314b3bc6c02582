// A table of samples holds only numbers, so that it can be trained on as it is. What it was made from is in a journal
// beside it, in JSON Lines: the plan, then an entry for each sample in order. An entry is on disk before its row is.
import { createHash } from "node:crypto";
import type { SampleFailure } from "../sampling/simulate-sample.ts";

/** Raise it when a field changes, or when the same settings would draw other points. */
export const JOURNAL_VERSION = 1;

/** The simulator's default, in seconds. */
const DEFAULT_STEP = 0.04;
/** What the first release recorded for the default step. */
const MISRECORDED_STEP = 1 / 60;

/** A step as a journal records it. A true 1/60 s is spelled out, to tell it from the misrecorded default. */
export function recordStep(step = DEFAULT_STEP): number | string {
  return step === MISRECORDED_STEP ? "1/60" : step;
}

/** Stored settings, with the step that their runs used. */
export function correctStep(settings: SamplePlan["settings"]): SamplePlan["settings"] {
  return settings.step === MISRECORDED_STEP ? { ...settings, step: DEFAULT_STEP } : settings;
}

/** It takes the samples numbered `index`, `index + count` and so on, counted from 1. */
export interface SampleShard {
  readonly index: number;
  readonly count: number;
}

export interface SamplePlan {
  /** All that decides a sample's row, by the name that an error gives it. */
  readonly settings: Readonly<Record<string, string | number>>;
  /** Of samples over all shards. */
  readonly count: number;
  readonly shard: SampleShard;
  /** The table's first line. */
  readonly header: string;
}

export type JournalEntry = { readonly sample: number; readonly checksum: string } | SampleFailure;

/** A sample as it is stored: its line of the table, or why it has none. */
export type StoredSample = { readonly sample: number; readonly row: string } | SampleFailure;

export const journalPath = (file: string): string => `${file}.journal`;

export function digest(text: string): string {
  return createHash("sha256").update(text).digest("hex").slice(0, 16);
}

export function planLine(plan: SamplePlan): string {
  return `${JSON.stringify({ formatVersion: JOURNAL_VERSION, ...plan })}\n`;
}

export function entryLine(stored: StoredSample): string {
  const { sample } = stored;
  const entry: JournalEntry =
    "row" in stored
      ? { sample, checksum: digest(stored.row) }
      : { sample, status: stored.status, message: stored.message };
  return `${JSON.stringify(entry)}\n`;
}

/** The number of the sample at a position in a shard, counted from 0. */
export function sampleAt({ index, count }: SampleShard, position: number): number {
  return index + position * count;
}

/** How many samples fall to the plan's shard. */
export function shareOf({ count, shard }: Pick<SamplePlan, "count" | "shard">): number {
  return Math.max(0, Math.floor((count - shard.index) / shard.count) + 1);
}

/** In words, the first setting in which a plan differs from the wanted one. */
export function findDifference(found: SamplePlan, wanted: SamplePlan): string | undefined {
  const name = Object.keys({ ...wanted.settings, ...found.settings }).find(
    (key) => found.settings[key] !== wanted.settings[key],
  );
  if (name === undefined) return undefined;
  const [was, is] = [found.settings[name], wanted.settings[name]];
  return typeof is === "number" ? `${name} ${was}, not ${is}` : `another ${name}`;
}
