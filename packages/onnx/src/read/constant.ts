import { type Precision, WeightMatrix } from "@nadir/nn/graph";
import { dataTypes, type TensorMessage } from "../format/messages.ts";
import { refuse } from "./refusal.ts";
import { checkShape, formatShape, sizeOf } from "./shape.ts";

/** The elements of a constant tensor. They stay in the file's bytes until it is known how they are used. */
export class Constant {
  readonly #precision: Precision;
  readonly #source: Uint8Array | Float64Array;
  readonly #matrices = new Map<number, WeightMatrix>();
  #values: Float64Array | undefined;

  constructor(source: Uint8Array | Float64Array, precision: Precision = "float64") {
    this.#source = source;
    this.#precision = precision;
  }

  get values(): Float64Array {
    if (this.#source instanceof Float64Array) return this.#source;
    if (this.#values) return this.#values;
    const { buffer } = new Uint8Array(this.#source);
    this.#values = new Float64Array(this.#precision === "float32" ? new Float32Array(buffer) : buffer);
    return this.#values;
  }

  /** Copied straight to where the kernels read it, once however many layers share it. */
  matrix(rows: number, columns: number): WeightMatrix {
    const known = this.#matrices.get(rows);
    if (known) return known;
    const matrix = new WeightMatrix(rows, columns, this.#precision);
    const { values } = matrix;
    if (this.#source instanceof Float64Array) values.set(this.#source);
    else new Uint8Array(values.buffer, values.byteOffset, values.byteLength).set(this.#source);
    this.#matrices.set(rows, matrix);
    return matrix;
  }
}

export function readPrecision(dataType: number): Precision {
  if (dataType === dataTypes.float32) return "float32";
  if (dataType === dataTypes.float64) return "float64";
  return refuse(`element type ${dataType} is not supported; use float32 (1) or float64 (11)`);
}

/** Checks the declared shape against the data before anything of that size is allocated. */
export function readConstant({ dataType, shape, bytes, numbers = [], external }: TensorMessage): Constant {
  if (external) refuse("its data is in a separate file, which is not supported; save the model as one file");
  const precision = readPrecision(dataType);
  checkShape(shape);
  const stored = bytes ? bytes.length / (precision === "float32" ? 4 : 8) : numbers.length;
  if (stored !== sizeOf(shape)) {
    refuse(`the shape ${formatShape(shape)} needs ${sizeOf(shape)} numbers, but the file holds ${stored}`);
  }
  const position = bytes
    ? findNonFinite(bytes, precision)
    : numbers.findIndex((value) => !Number.isFinite(value));
  if (position >= 0) refuse(`element ${position} is NaN or infinite`);
  return new Constant(bytes ?? Float64Array.from(numbers), precision);
}

/** NaN and infinity have every exponent bit set. Reading bytes needs neither alignment nor a copy. */
function findNonFinite(bytes: Uint8Array, precision: Precision): number {
  const [width, exponentBits] = precision === "float32" ? [4, 0x80] : [8, 0xf0];
  for (let last = width - 1; last < bytes.length; last += width) {
    if ((bytes[last] & 0x7f) === 0x7f && bytes[last - 1] >= exponentBits) return (last + 1) / width - 1;
  }
  return -1;
}
