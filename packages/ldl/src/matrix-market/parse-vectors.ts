import { MAX_SIZE } from "../pattern.ts";
import { type ParseOptions, RecordReader } from "./record-reader.ts";

/** Reads the columns of a matrix in array format, such as right-hand sides. */
export function parseVectors(content: Uint8Array | string, options: ParseOptions = {}): Float64Array[] {
  const reader = new RecordReader(content, "array", options);
  const [height, width] = reader.record(["rows", "columns"]);
  const length = reader.whole(height, "row count", 0, MAX_SIZE);
  const count = reader.whole(width, "column count", 0, length === 0 ? 1 : MAX_SIZE);
  reader.expectRoomFor(length * count);
  const readValue = () => reader.real(reader.record(["value"])[0]);
  const vectors = Array.from({ length: count }, () => new Float64Array(length).map(readValue));
  reader.expectEnd(length * count);
  return vectors;
}
