import type { ParseOptions } from "@nadir/files";
import type { BranchKey, Contingency, DeviceKey } from "../grid/grid.ts";
import { DataRecord } from "./data-record.ts";
import { RecordReader } from "./record-reader.ts";

/** A contingency, with its line in the .con file. */
export interface ContingencyRecord extends Contingency {
  readonly line: number;
}

const VERB = "(?:REMOVE|OPEN|TRIP|DISCONNECT)";
const ID = `('[^']*'|"[^"]*"|\\S+)`;
const UNIT_EVENT = new RegExp(`^${VERB} (?:UNIT|MACHINE) ${ID} (?:FROM|AT) BUS (\\d+)$`, "i");
const BRANCH_EVENT = new RegExp(
  `^${VERB} (?:BRANCH|LINE) FROM BUS (\\d+) TO BUS (\\d+)(?: (?:CIRCUIT|CKT) ${ID})?$`,
  "i",
);

/** Reads a PSS/E contingency file of unit and branch outages. An END closes each contingency, and one more the file. */
export function parseCon(content: Uint8Array | string, { file }: ParseOptions = {}): ContingencyRecord[] {
  const reader = new RecordReader(content, file);
  const contingencies: ContingencyRecord[] = [];
  for (let heading = nextStatement(reader); heading; heading = nextStatement(reader)) {
    if (keyword(heading) !== "CONTINGENCY")
      heading.fail(`expected CONTINGENCY or END, not "${excerpt(heading)}"`);
    contingencies.push(readContingency(heading, reader));
  }
  for (let extra = reader.next(); extra; extra = reader.next()) {
    if (keyword(extra) !== "END") extra.fail("there is more after the END that closes the file");
  }
  return contingencies;
}

function readContingency(heading: DataRecord, reader: RecordReader): ContingencyRecord {
  const name = heading.fields
    .map((_, index) => heading.text(index))
    .slice(1)
    .join(" ")
    .trim();
  if (name === "") heading.fail("the contingency has no name");
  const generators: DeviceKey[] = [];
  const branches: BranchKey[] = [];
  for (let event = nextStatement(reader); event; event = nextStatement(reader)) {
    const { file, line } = event;
    const match = (pattern: RegExp): DataRecord | undefined => {
      const groups = pattern.exec(event.fields.join(" ").trim());
      return groups ? new DataRecord(groups.slice(1), file, line) : undefined;
    };
    const unit = match(UNIT_EVENT);
    const branch = match(BRANCH_EVENT);
    if (unit) generators.push({ bus: unit.integer(1, "the bus"), id: unit.id(0) });
    else if (branch)
      branches.push({
        from: branch.integer(0, "the bus"),
        to: branch.integer(1, "the bus"),
        id: branch.id(2),
      });
    else
      event.fail(
        `expected REMOVE UNIT i FROM BUS b, OPEN BRANCH FROM BUS a TO BUS b CIRCUIT c, or END, not "${excerpt(event)}"`,
      );
  }
  if (generators.length + branches.length === 0) heading.fail(`contingency ${name} removes nothing`);
  return { name, generators, branches, line: heading.line };
}

/** Undefined at an END. */
function nextStatement(reader: RecordReader): DataRecord | undefined {
  const record = reader.require("contingency");
  return keyword(record) === "END" ? undefined : record;
}

function keyword(record: DataRecord): string {
  return record.text(0).toUpperCase();
}

function excerpt(record: DataRecord): string {
  return record.fields.join(" ").slice(0, 60);
}
