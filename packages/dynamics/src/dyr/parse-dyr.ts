import { decodeText, InputError, printable } from "@nadir/files";
import type { ParseOptions } from "@nadir/power";
import type { DataRecord } from "@nadir/power/internal";
import { CATALOGUE } from "../models/catalogue.ts";
import type { DynamicModel } from "../models/model.ts";
import { encodeCircuit } from "./circuit-code.ts";
import type { ModelRecord } from "./model-record.ts";
import { splitRecords } from "./split-records.ts";

/** How to read a .dyr file. */
export interface ParseDyrOptions extends ParseOptions {
  /** Leaves out the records of unknown models with a warning, where they would be an error. */
  readonly skipUnknown?: boolean | undefined;
}

/** The names that models had as user models, before PSS/E took them into its library. */
const ALIASES: ReadonlyMap<string, string> = new Map([
  ["REGCAU1", "REGCA1"],
  ["REECAU1", "REECA1"],
  ["REECBU1", "REECB1"],
  ["REPCAU1", "REPCA1"],
]);
const MODEL_NAME = /^[A-Z][\w$-]{0,31}$/;
/** Bus, model and identifier come first. A USRMDL record adds the true name and six counts. */
const HEAD = { library: 3, user: 10 };
const LISTED_NAMES = 50;

/** Reads a PSS/E dynamics file. */
export function parseDyr(content: Uint8Array | string, options: ParseDyrOptions = {}): ModelRecord[] {
  const { file, onWarning, skipUnknown = false } = options;
  const warn = (text: string): void => onWarning?.(printable(file === undefined ? text : `${file}: ${text}`));
  const { records, endsOpen } = splitRecords(decodeText(content, { file }), file);
  if (records.length === 0) throw new InputError({ file, reason: "the file holds no model records" });

  const known: { record: DataRecord; model: DynamicModel }[] = [];
  const unknown = new Map<string, number>();
  for (const record of records) {
    const name = readName(record);
    const model = CATALOGUE.get(ALIASES.get(name) ?? name);
    if (model) known.push({ record, model });
    else if (!unknown.has(name)) unknown.set(name, record.line);
  }
  if (unknown.size > 0) {
    const list = describeUnknown(unknown);
    if (skipUnknown) warn(`skipped the ${list}`);
    else
      throw new InputError({
        file,
        reason: `${list}; replace such records, or choose to skip unknown models`,
      });
  }

  const holders = new Map<string, ModelRecord>();
  const models = known.map(({ record, model }) => {
    const read = readRecord(record, model);
    const role = model.role === "converter" ? "machine" : model.role;
    const key = `${role} ${read.bus} ${read.id}`;
    const rival = holders.get(key);
    if (rival) {
      const unit = `unit ${read.id} at bus ${read.bus}`;
      record.fail(
        `${model.name} is a second ${role} model for ${unit}, after ${rival.model} on line ${rival.line}`,
      );
    }
    holders.set(key, read);
    return read;
  });
  if (endsOpen)
    warn(`the last record has no closing /; the file may be truncated (line ${records.at(-1)?.line})`);
  return models;
}

function isWrapped(record: DataRecord): boolean {
  return record.text(1).toUpperCase() === "USRMDL";
}

function readName(record: DataRecord): string {
  const name = record.text(isWrapped(record) ? 3 : 1).toUpperCase();
  if (MODEL_NAME.test(name)) return name;
  const found = record.fields.slice(0, 4).join(" ").slice(0, 40);
  return record.fail(`a record starts with a bus number and a model's name, not "${found}"`);
}

function readRecord(record: DataRecord, { name, parameters }: DynamicModel): ModelRecord {
  const bus = record.integer(0, "the bus number");
  const head = isWrapped(record) ? HEAD.user : HEAD.library;
  const count = Math.max(record.fields.length - head, 0);
  if (count !== parameters.length) record.fail(`${name} takes ${parameters.length} parameters, not ${count}`);
  const values = parameters.map((parameter, index) =>
    parameter === "circuit"
      ? (encodeCircuit(record.id(head + index)) ?? record.fail(`${name}'s circuit identifier is not valid`))
      : record.number(head + index, `parameter ${index + 1} of ${name}`),
  );
  return { bus, id: record.id(2), model: name, parameters: values, file: record.file, line: record.line };
}

function describeUnknown(firstLines: ReadonlyMap<string, number>): string {
  const names = [...firstLines].slice(0, LISTED_NAMES).map(([name, line]) => `${name} (line ${line})`);
  const rest = firstLines.size > LISTED_NAMES ? ` and ${firstLines.size - LISTED_NAMES} more` : "";
  return `unknown model${firstLines.size > 1 ? "s" : ""} ${names.join(", ")}${rest}`;
}
