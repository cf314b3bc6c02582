import type { Grid } from "../grid/grid.ts";
import { LAYOUTS, type RawLayout } from "./raw-layout.ts";
import type { RecordReader } from "./record-reader.ts";

const DEFAULT_VERSION = 33;
/** Files before version 31 have no version field, but a comment such as "PSS/E-29.0" or "PSS(tm)E-30". */
const VERSION_IN_COMMENT = /PSS\S{0,4}E[- ](\d\d)\b/i;

/** Reads all that comes before the buses. */
export function readHeader(
  reader: RecordReader,
): Pick<Grid, "name" | "baseMva" | "frequency"> & { layout: RawLayout } {
  const record = reader.require("header");
  if (!/^(?:[01](?:\.0*)?)?$/.test(record.text(0)))
    record.fail("this is not a PSS/E .raw file, which starts with 0, the MVA base and the version");
  if (record.integer(0, "IC", 0) === 1)
    record.fail("this file holds changes to another case (IC is 1), not a whole case");
  const mentioned = Number(VERSION_IN_COMMENT.exec(reader.lastLine)?.[1] ?? DEFAULT_VERSION);
  const version = Math.floor(record.number(2, "the version", mentioned));
  const layout =
    LAYOUTS[version] ??
    record.fail(`PSS/E version ${version} is not supported; save the case as version 32, 33, 34 or 35`);
  const name = [reader.title(), reader.title()].find(Boolean) ?? "";
  // Solver settings, each led by a keyword. Some programs leave the section out, and start with a bus.
  if (layout.isExtended && !(Number(reader.peek()?.text(0)) > 0)) reader.section("system-wide", () => {});
  return {
    name,
    baseMva: record.positive(1, "SBASE", 100),
    frequency: record.number(5, "BASFRQ", 0) || 60,
    layout,
  };
}
