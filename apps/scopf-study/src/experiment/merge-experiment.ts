import { InputError } from "@nadir/files";
import type { Findings } from "../results/tables.ts";
import type { Report } from "../results/write-report.ts";
import type { WorthOptions } from "../worth/assess-worth.ts";
import { concludeExperiment } from "./conclude-experiment.ts";
import { type ExperimentDesign, prepareExperiment } from "./prepare-experiment.ts";
import { shardOf } from "./run-experiment-shard.ts";
import { listShards, readShards, type ShardState, shardFolder } from "./shard-records.ts";

const FAULTS = {
  missing: "missing",
  unfinished: "unfinished",
  unreadable: "damaged or of another format version",
  foreign: "from a study with another case, simulations, sizes or seed, or renamed",
} as const;
const MOST_NAMED = 20;

/** Writes the tables from the shards in the output folder, or else throws an error that names those not ready. */
export async function mergeExperiment(design: ExperimentDesign & WorthOptions): Promise<Report> {
  const { outFolder, sizes } = design;
  const { key, plans } = await prepareExperiment(design);
  const count = await countShards(outFolder);
  const shards = await readShards(outFolder, key, count);
  const parts: Findings[] = shards.flatMap((shard) => (shard.state === "finished" ? [shard.findings] : []));
  if (parts.length < count) {
    throw new InputError({ file: shardFolder(outFolder), reason: `cannot merge: ${describeFaults(shards)}` });
  }
  const taken = parts.map(() => 0);
  const runs = plans.map((_, position) => {
    const part = shardOf(position, count) - 1;
    return parts[part].runs[taken[part]++];
  });
  const made = parts.flatMap((part) => part.networks);
  const networks = sizes.flatMap((size) => made.find(({ name }) => name === size.name) ?? []);
  return concludeExperiment({ networks, runs }, design);
}

async function countShards(outFolder: string): Promise<number> {
  const counts = [...new Set((await listShards(outFolder)).map(({ count }) => count))];
  if (counts.length === 1) return counts[0];
  const cause =
    counts.length === 0
      ? "every shard is missing"
      : `it mixes splits into ${counts.join(" and ")} shards; run a shard of the split to keep`;
  throw new InputError({ file: shardFolder(outFolder), reason: `cannot merge: ${cause}` });
}

function describeFaults(shards: readonly ShardState[]): string {
  const clauses = Object.entries(FAULTS).flatMap(([fault, words]) => {
    const names = shards.flatMap(({ state }, at) => (state === fault ? [`${at + 1}/${shards.length}`] : []));
    if (names.length === 0) return [];
    if (names.length === 1) return [`shard ${names[0]} is ${words}`];
    const rest = names.length > MOST_NAMED ? ` and ${names.length - MOST_NAMED} more` : "";
    return [`shards ${names.slice(0, MOST_NAMED).join(", ")}${rest} are ${words}`];
  });
  return clauses.join("; ");
}
