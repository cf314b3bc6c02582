import { type Precision, WeightMatrix } from "@nadir/nn/graph";
import { dataTypes, type TensorMessage } from "../format/messages.ts";
import { type ByteSource, externalSource, memorySource, type OpenExternal } from "./external-data.ts";
import { quote, refuse, within } from "./refusal.ts";
import { checkShape, formatShape, sizeOf } from "./shape.ts";

/** The elements of a constant tensor. They stay in the file until it is known how they are used. */
export class Constant {
  readonly #source: StoredElements | Float64Array;
  readonly #matrices = new Map<number, WeightMatrix>();
  #values: Float64Array | undefined;

  constructor(source: StoredElements | Float64Array) {
    this.#source = source;
  }

  get values(): Float64Array {
    const source = this.#source;
    if (source instanceof Float64Array) return source;
    if (this.#values) return this.#values;
    const buffer = new ArrayBuffer(source.bytes.length);
    source.bytes.read(new Uint8Array(buffer), 0);
    const values = new Float64Array(source.precision === "float32" ? new Float32Array(buffer) : buffer);
    within(undefined, source.place, () => checkFinite(values));
    this.#values = values;
    return values;
  }

  /** Read straight to where the kernels use it, once however many layers share it. */
  matrix(rows: number, columns: number): WeightMatrix {
    const known = this.#matrices.get(rows);
    if (known) return known;
    const source = this.#source;
    const matrix = new WeightMatrix(rows, columns, "precision" in source ? source.precision : "float64");
    if (source instanceof Float64Array) matrix.values.set(source);
    else within(undefined, source.place, () => readWeights(source.bytes, matrix));
    this.#matrices.set(rows, matrix);
    return matrix;
  }
}

interface StoredElements {
  readonly bytes: ByteSource;
  readonly precision: Precision;
  /** For refusals, which come only when the elements are read. */
  readonly place: string | undefined;
}

/** One matrix must fit a WebAssembly memory, with its vectors. */
const byteLimit = 3 * 2 ** 30;

export function readPrecision(dataType: number): Precision {
  if (dataType === dataTypes.float32) return "float32";
  if (dataType === dataTypes.float64) return "float64";
  return refuse(`element type ${dataType} is not supported; use float32 (1) or float64 (11)`);
}

/** Checks the declared shape against the data before anything of that size is allocated. */
export function readConstant(message: TensorMessage, openExternal: OpenExternal): Constant {
  const { name, shape, numbers = [], external } = message;
  const precision = readPrecision(message.dataType);
  checkShape(shape);
  const width = precision === "float32" ? 4 : 8;
  const bytes = external
    ? externalSource(external, width * sizeOf(shape), openExternal)
    : message.bytes && memorySource(message.bytes);
  const stored = bytes ? bytes.length / width : numbers.length;
  if (stored !== sizeOf(shape)) {
    refuse(`the shape ${formatShape(shape)} needs ${sizeOf(shape)} numbers, but the file holds ${stored}`);
  }
  if (stored * width > byteLimit) refuse(`it is larger than the limit of ${byteLimit} bytes for one tensor`);
  if (bytes) return new Constant({ bytes, precision, place: name ? `tensor ${quote(name)}` : undefined });
  const values = Float64Array.from(numbers);
  checkFinite(values);
  return new Constant(values);
}

function readWeights(bytes: ByteSource, matrix: WeightMatrix): void {
  const { values, rows, columns } = matrix;
  bytes.read(new Uint8Array(values.buffer, values.byteOffset, values.byteLength), 0);
  // A NaN or an infinity shows in its row's sum, which the SIMD kernel finds faster than any loop here.
  const sums = new Float64Array(rows);
  matrix.addProduct(new Float64Array(columns).fill(1), sums, false);
  if (!sums.every(Number.isFinite)) checkFinite(values);
}

function checkFinite(values: Float32Array | Float64Array): void {
  for (let position = 0; position < values.length; position++) {
    if (!Number.isFinite(values[position])) refuse(`element ${position} is NaN or infinite`);
  }
}
