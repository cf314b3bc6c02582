import type { Area, Branch, Bus, DeviceKey, Generator, Grid, Load, Shunt } from "../grid/grid.ts";
import { branchKey, describeBranch, describeUnit, deviceKey } from "../grid/identify.ts";
import { type ParseOptions, WarningTally } from "../grid/warning-tally.ts";
import type { DataRecord } from "./data-record.ts";
import type { RawContext } from "./raw-context.ts";
import {
  readBus,
  readFixedShunt,
  readGenerator,
  readLine,
  readLoad,
  readSwitchedShunt,
} from "./raw-records.ts";
import { readTransformer } from "./read-transformer.ts";
import { RecordReader } from "./record-reader.ts";

const VERSION = 33;

/** Reads a PSS/E version 33 power flow case. */
export function parseRaw(content: Uint8Array | string, options: ParseOptions = {}): Grid {
  const reader = new RecordReader(content, options.file);
  const header = readHeader(reader);
  const buses = new Map<number, Bus>();
  const loads = new Map<string, Load>();
  const generators = new Map<string, Generator>();
  const branches: Branch[] = [];
  const closedBranches = new Map<string, Branch>();
  const shunts: Shunt[] = [];
  const areas: Area[] = [];
  const context: RawContext = { baseMva: header.baseMva, buses, warnings: new WarningTally() };
  const addBranch = (record: DataRecord, branch: Branch): void => {
    if (branch.from === branch.to) record.fail(`${describeBranch(branch)} joins a bus to itself`);
    // Published cases reuse a circuit id for a spare that is out of service.
    if (branch.inService) addOnce(record, closedBranches, branchKey(branch), branch, describeBranch);
    branches.push(branch);
  };

  reader.section("bus", (record) => {
    const bus = readBus(record);
    addOnce(record, buses, bus.number, bus, ({ number }) => `bus ${number}`);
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
  reader.section("transformer", (record) => addBranch(record, readTransformer(record, reader, context)));
  reader.section("area", (record) =>
    areas.push({ number: record.integer(0, "the area"), name: record.text(4) }),
  );
  passUnmodelledSections(reader, context);
  reader.section("switched shunt", (record) => shunts.push(readSwitchedShunt(record, context)));
  for (const kind of ["GNE device", "induction machine"]) {
    reader.section(kind, (record) => record.fail(`${kind}s are not supported`), { optional: true });
  }

  context.warnings.report(options);
  return {
    ...header,
    buses: [...buses.values()],
    loads: [...loads.values()],
    shunts,
    generators: [...generators.values()],
    branches,
    areas,
  };
}

function readHeader(reader: RecordReader): Pick<Grid, "name" | "baseMva" | "frequency"> {
  const record = reader.require("header");
  if (!/^[01]?$/.test(record.text(0)))
    record.fail("this is not a PSS/E .raw file, which starts with 0, the MVA base and the version");
  if (record.text(0) === "1")
    record.fail("this file holds changes to another case (IC is 1), not a whole case");
  const version = record.integer(2, "the version", VERSION);
  if (version !== VERSION)
    record.fail(`PSS/E version ${version} is not supported; save the case as version ${VERSION}`);
  return {
    baseMva: record.positive(1, "SBASE", 100),
    frequency: record.number(5, "BASFRQ", 0) || 60,
    name: [reader.title(), reader.title()].find(Boolean) ?? "",
  };
}

/** The sections between the areas and the switched shunts. */
function passUnmodelledSections(reader: RecordReader, { warnings }: RawContext): void {
  const ignore = (): void => {};
  for (const kind of ["two-terminal DC line", "VSC DC line"]) {
    reader.section(kind, (record) => {
      if (record.integer(1, "MDC", kind.startsWith("VSC") ? 1 : 0) !== 0)
        record.fail(`${kind}s are not supported`);
      // A blocked line carries nothing. Its two converters follow.
      reader.require(kind);
      reader.require(kind);
    });
  }
  // A transformer that uses a table has its own warning.
  reader.section("impedance correction", ignore);
  reader.section("multi-terminal DC line", (record) =>
    record.fail("multi-terminal DC lines are not supported"),
  );
  reader.section("multi-section line", (record) => {
    warnings.add("the sections of a multi-section line are treated as separate branches", record.place);
  });
  for (const kind of ["zone", "inter-area transfer", "owner"]) reader.section(kind, ignore);
  reader.section("FACTS device", (record) => {
    if (record.integer(3, "MODE", 1) !== 0) warnings.add("FACTS devices are left out", record.place);
  });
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

function describeLoad({ bus, id }: DeviceKey): string {
  return `load ${id} at bus ${bus}`;
}
