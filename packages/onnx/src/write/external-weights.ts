import type { Precision } from "@nadir/nn";
import type { WeightMatrix } from "@nadir/nn/internal";

/** Takes dense weights in place of the model, and says where they will be found. */
export interface ExternalWeights {
  add(matrix: WeightMatrix, precision: Precision): { location: string; offset: number; length: number };
}

export function floatArray(precision: Precision): Float32ArrayConstructor | Float64ArrayConstructor {
  return precision === "float32" ? Float32Array : Float64Array;
}

/** A view where the precision already matches, and otherwise a copy. */
export function inPrecision(
  values: Float32Array | Float64Array,
  precision: Precision,
): Float32Array | Float64Array {
  const type = floatArray(precision);
  return values instanceof type ? values : new type(values);
}

export function floatBytes(values: Float32Array | Float64Array, precision: Precision): Uint8Array {
  const { buffer, byteOffset, byteLength } = inPrecision(values, precision);
  return new Uint8Array(buffer, byteOffset, byteLength);
}

/** Lets a runtime map each tensor, on any system. */
const alignment = 2 ** 16;

/** One data file for all the weights, whose bytes are produced a matrix at a time. */
export class ExternalFile implements ExternalWeights {
  readonly #location: string;
  readonly #parts: { matrix: WeightMatrix; precision: Precision; padding: number }[] = [];
  #length = 0;

  constructor(location: string) {
    this.#location = location;
  }

  add(matrix: WeightMatrix, precision: Precision): ReturnType<ExternalWeights["add"]> {
    const length = matrix.values.length * floatArray(precision).BYTES_PER_ELEMENT;
    const step = length > 16 * alignment ? alignment : 1;
    const offset = Math.ceil(this.#length / step) * step;
    this.#parts.push({ matrix, precision, padding: offset - this.#length });
    this.#length = offset + length;
    return { location: this.#location, offset, length };
  }

  *chunks(): Iterable<Uint8Array> {
    for (const { matrix, precision, padding } of this.#parts) {
      yield new Uint8Array(padding);
      yield floatBytes(matrix.values, precision);
    }
  }
}
