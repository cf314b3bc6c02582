import type { ParseOptions } from "@nadir/files";
import { WarningTally } from "@nadir/files/internal";
import type { Area, Branch, Bus, Generator, Grid, Load, Shunt } from "../grid/grid.ts";
import { branchKey, describeBranch, describeLoad, describeUnit, deviceKey } from "../grid/identify.ts";
import type { DataRecord } from "./data-record.ts";
import type { RawContext } from "./raw-context.ts";
import {
  readBus,
  readFixedShunt,
  readGenerator,
  readLine,
  readLoad,
  readSwitchedShunt,
  readSwitchingDevice,
} from "./raw-records.ts";
import { readDcLines } from "./read-dc-lines.ts";
import { readHeader } from "./read-header.ts";
import { readTransformer } from "./read-transformer.ts";
import { RecordReader } from "./record-reader.ts";
import { passLastSections, passMiddleSections } from "./unmodelled-sections.ts";

/** Reads a PSS/E power flow case of version 32 to 35. */
export function parseRaw(content: Uint8Array | string, options: ParseOptions = {}): Grid {
  const reader = new RecordReader(content, options.file);
  const { layout, ...header } = readHeader(reader);
  const buses = new Map<number, Bus>();
  const stars: Bus[] = [];
  let highestBus = 0;
  const loads = new Map<string, Load>();
  const generators = new Map<string, Generator>();
  const branches: Branch[] = [];
  const closedBranches = new Map<string, Branch>();
  const shunts: Shunt[] = [];
  const areas: Area[] = [];
  const context: RawContext = {
    baseMva: header.baseMva,
    buses,
    layout,
    correctedWindings: new Map(),
    warnings: new WarningTally(),
  };
  const addBranch = (record: DataRecord, branch: Branch): void => {
    if (branch.from === branch.to) record.fail(`${describeBranch(branch)} joins a bus to itself`);
    // Published cases reuse a circuit id for a spare that is out of service.
    if (branch.inService) addOnce(record, closedBranches, branchKey(branch), branch, describeBranch);
    branches.push(branch);
  };

  reader.section("bus", (record) => {
    const bus = readBus(record);
    addOnce(record, buses, bus.number, bus, ({ number }) => `bus ${number}`);
    highestBus = Math.max(highestBus, bus.number);
  });
  reader.section("load", (record) => {
    const load = readLoad(record, context);
    addOnce(record, loads, deviceKey(load), load, describeLoad);
  });
  reader.section("fixed shunt", (record) => shunts.push(readFixedShunt(record, context)));
  reader.section("generator", (record) => {
    const generator = readGenerator(record, context);
    addOnce(record, generators, deviceKey(generator), generator, describeUnit);
  });
  reader.section("branch", (record) => addBranch(record, readLine(record, context)));
  if (layout.isExtended && hasSwitchingSection(reader))
    reader.section("switching device", (record) => addBranch(record, readSwitchingDevice(record, context)));
  reader.section("transformer", (record) => {
    const transformer = readTransformer(record, reader, context, highestBus + stars.length + 1);
    if (transformer.star) stars.push(transformer.star);
    for (const branch of transformer.branches) addBranch(record, branch);
  });
  reader.section("area", (record) =>
    areas.push({ number: record.integer(0, "the area"), name: record.text(4) }),
  );
  const dcLines = readDcLines(reader, context);
  passMiddleSections(reader, context);
  reader.section("switched shunt", (record) => shunts.push(readSwitchedShunt(record, context)));
  passLastSections(reader, context);

  context.warnings.report(options);
  return {
    ...header,
    buses: [...buses.values(), ...stars],
    loads: [...loads.values()],
    shunts,
    generators: [...generators.values()],
    branches,
    ...(dcLines.length > 0 && { dcLines }),
    areas,
  };
}

/** Some programs leave it out. Then the comment after the branches says so, or the next record has a transformer's id. */
function hasSwitchingSection(reader: RecordReader): boolean {
  return !/BEGIN TRANSFORMER/i.test(reader.lastLine) && !reader.peek()?.isQuoted(3);
}

function addOnce<Key, Part>(
  record: DataRecord,
  parts: Map<Key, Part>,
  key: Key,
  part: Part,
  describe: (part: Part) => string,
): void {
  if (parts.has(key)) record.fail(`${describe(part)} appears twice`);
  parts.set(key, part);
}
