import type { DataRecord } from "./data-record.ts";
import type { RawContext } from "./raw-context.ts";
import type { RecordReader } from "./record-reader.ts";

const CORRECTION_FIELDS_PER_LINE = 18;
const GNE_VALUES_PER_LINE = 10;

/** Passes the sections between the DC lines and the switched shunts. */
export function passMiddleSections(reader: RecordReader, context: RawContext): void {
  const { warnings } = context;
  reader.section("impedance correction", (record) => passCorrectionTable(record, reader, context));
  reader.section("multi-terminal DC line", (record) => {
    if (record.integer(4, "MDC", 0) !== 0) warnings.add("multi-terminal DC lines are left out", record.place);
    for (const [offset, name] of ["NCONV", "NDCBS", "NDCLN"].entries())
      reader.skip("multi-terminal DC line", record.integer(1 + offset, name));
  });
  reader.section("multi-section line", (record) => {
    warnings.add("the sections of a multi-section line are treated as separate branches", record.place);
  });
  for (const kind of ["zone", "inter-area transfer", "owner"]) reader.section(kind, () => {});
  reader.section("FACTS device", (record) => {
    if (record.integer(3, "MODE", 1) !== 0) warnings.add("FACTS devices are left out", record.place);
  });
}

/** Passes the sections after the switched shunts, which a file may leave off. */
export function passLastSections(reader: RecordReader, { warnings, layout }: RawContext): void {
  const passDevice = (record: DataRecord): void => {
    warnings.add("GNE devices are left out", record.place);
    const counts = 3 + record.integer(2, "NTERM", 1);
    reader.skip("GNE device", 1);
    for (const [offset, name] of ["NREAL", "NINTG", "NCHAR"].entries())
      reader.skip("GNE device", Math.ceil(record.integer(counts + offset, name, 0) / GNE_VALUES_PER_LINE));
  };
  reader.section("GNE device", passDevice, { optional: true });
  const passMachine = (record: DataRecord): void => {
    if (record.text(2) !== "0") warnings.add("induction machines are left out", record.place);
  };
  reader.section("induction machine", passMachine, { optional: true });
  const substation = layout.isExtended ? reader.peek() : undefined;
  if (substation && Number(substation.text(0)) > 0)
    warnings.add("the nodes and breakers in substations are left out; no bus is split", substation.place);
}

function passCorrectionTable(first: DataRecord, reader: RecordReader, context: RawContext): void {
  for (const place of context.correctedWindings.get(first.integer(0, "the table number")) ?? [])
    context.warnings.add("transformer impedance correction tables are ignored", place);
  context.correctedWindings.delete(first.integer(0, "the table number"));
  if (!context.layout.isExtended) return;
  // Points are triples, six to a line, and a factor of zero ends the table.
  let fields = first.fields.slice(1);
  while (fields.length >= CORRECTION_FIELDS_PER_LINE && fields.slice(-2).some((field) => Number(field) !== 0))
    fields = [...reader.require("impedance correction").fields];
}
