import { InvalidArgumentError, Option } from "commander";

/** One of `count` parts of a job. It takes the items numbered `index`, `index + count` and so on, counted from 1. */
export interface Shard {
  readonly index: number;
  readonly count: number;
}

export interface ShardFlag {
  readonly shard?: Shard;
}

export function shardOption(): Option {
  return new Option("--shard <I/N>", "do only part I of N; count I from 1 to N or from 0 to N-1").argParser(
    parseShard,
  );
}

/** 0/N is the same shard as N/N, so both ways of counting cover a job exactly once. */
export function parseShard(text: string): Shard {
  const [, index, count] = (/^\s*(\d{1,6})\s*\/\s*(\d{1,6})\s*$/.exec(text) ?? []).map(Number);
  if (count >= 1 && index <= count) return { index: index || count, count };
  throw new InvalidArgumentError("It must be I/N with I no more than N, as in 2/8.");
}
