import { createReadStream } from "node:fs";
import { stat } from "node:fs/promises";
import { InputError } from "@nadir/files";
import { fileSystemError } from "@nadir/files/internal/node";
import {
  correctStep,
  digest,
  JOURNAL_VERSION,
  type JournalEntry,
  journalPath,
  type SamplePlan,
  type StoredSample,
  sampleAt,
} from "./journal.ts";

/** What a table was made from, or nothing if there is no table or an empty one. */
export async function readPlan(file: string): Promise<SamplePlan | undefined> {
  const [table, journal] = await Promise.all(
    [file, journalPath(file)].map((path) => stat(path).catch(() => undefined)),
  );
  if (table && !table.isFile()) throw new InputError({ file, reason: "this is not a regular file" });
  if (!table?.size) return undefined;
  if (!journal) {
    const reason = `the file has no ${journalPath(file)} beside it to show how it was sampled, so it is left alone`;
    throw new InputError({ file, reason });
  }
  const lines = wholeLines(journalPath(file));
  const { value = "" } = await lines.next();
  await lines.return(undefined);
  const { formatVersion, settings, count, shard, header } = parseLine(value, file, 1);
  if (formatVersion !== JOURNAL_VERSION) {
    const reason = `its format has version ${formatVersion}, and only ${JOURNAL_VERSION} can be read`;
    throw new InputError({ file: journalPath(file), reason });
  }
  const isCount = (number: number): boolean => Number.isSafeInteger(number) && number > 0;
  if (!settings || typeof header !== "string" || ![count, shard?.index, shard?.count].every(isCount))
    throw damaged(file, 1);
  return { settings: correctStep(settings), count, shard, header };
}

/** The samples that a table and its journal both hold, in order. What a kill tore or left half done is left out. */
export async function* readSamples(file: string, plan: SamplePlan): AsyncGenerator<StoredSample> {
  const rows = wholeLines(file);
  let line = 0;
  const nextRow = async (): Promise<string | undefined> => {
    line++;
    return (await rows.next()).value;
  };
  const changed = () =>
    new InputError({ file, line, reason: "the file was changed after it was sampled, so it is left alone" });
  try {
    if ((await nextRow()) !== plan.header) throw changed();
    let position = -2;
    for await (const text of wholeLines(journalPath(file))) {
      if (++position < 0) continue;
      const entry: JournalEntry = parseLine(text, file, position + 2);
      if (entry.sample !== sampleAt(plan.shard, position)) throw damaged(file, position + 2);
      if ("checksum" in entry) {
        const row = await nextRow();
        if (row === undefined) return;
        if (digest(row) !== entry.checksum) throw changed();
        yield { sample: entry.sample, row };
      } else yield entry;
    }
    if ((await nextRow()) !== undefined) throw changed();
  } finally {
    await rows.return(undefined);
  }
}

/** Only the lines that have their line end. */
async function* wholeLines(file: string): AsyncGenerator<string, undefined> {
  let rest = "";
  try {
    for await (const chunk of createReadStream(file, "utf8")) {
      const lines: string[] = chunk.split("\n");
      lines[0] = rest + lines[0];
      rest = lines.pop() ?? "";
      for (const line of lines) yield line.replace(/\r$/, "");
    }
  } catch (error) {
    throw fileSystemError(error, file, "read");
  }
}

function parseLine(text: string, file: string, line: number) {
  try {
    return Object(JSON.parse(text));
  } catch {
    throw damaged(file, line);
  }
}

function damaged(file: string, line: number): InputError {
  return new InputError({ file: journalPath(file), line, reason: "the journal is damaged" });
}
