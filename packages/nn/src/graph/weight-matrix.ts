import { Workspace } from "@nadir/kernels";

/** A floating-point format. */
export type Precision = "float32" | "float64";

/** A workspace with room for a matrix and for the two vectors of a product, and their addresses. */
interface Storage {
  readonly workspace: Workspace;
  readonly matrix: number;
  readonly input: number;
  readonly output: number;
}

/** A matrix of at most this many weights does not get a memory of its own: it is copied for each product. */
const smallSize = 2 ** 14;
let sharedStorage: Storage | undefined;

/**
 * A row-major matrix of stored weights, zero at first. Products with it are summed in float64.
 * A large one lives in its own WebAssembly memory, which never grows. So the kernels read `values` in place,
 * the garbage collector frees it, and the 4 GiB limit applies to one layer, not to the network.
 */
export class WeightMatrix {
  readonly rows: number;
  readonly columns: number;
  readonly precision: Precision;
  readonly values: Float32Array | Float64Array;
  readonly #storage: Storage | undefined;

  constructor(rows: number, columns: number, precision: Precision) {
    this.rows = rows;
    this.columns = columns;
    this.precision = precision;
    const size = rows * columns;
    if (size <= smallSize) {
      this.values = precision === "float32" ? new Float32Array(size) : new Float64Array(size);
    } else {
      this.#storage = createStorage(
        precision === "float32" ? Math.ceil(size / 2) : size,
        Math.max(rows, columns),
      );
      this.values = this.#view(this.#storage);
    }
  }

  /** `output += W·input`, or `Wᵀ·input`. */
  addProduct(input: Float64Array, output: Float64Array, transposed: boolean): void {
    const storage = this.#storage ?? this.#copyToSharedStorage();
    const { workspace } = storage;
    const { gemv, gemvF32, gemvTransposed, gemvTransposedF32 } = workspace.kernels;
    const [plain, flipped] =
      this.precision === "float32" ? [gemvF32, gemvTransposedF32] : [gemv, gemvTransposed];
    const result = workspace.f64(storage.output, output.length);
    result.set(output);
    workspace.f64(storage.input, input.length).set(input);
    const kernel = transposed ? flipped : plain;
    kernel(this.rows, this.columns, 1, storage.matrix, this.columns, storage.input, 1, storage.output);
    output.set(result);
  }

  #copyToSharedStorage(): Storage {
    sharedStorage ??= createStorage(smallSize, smallSize);
    this.#view(sharedStorage).set(this.values);
    return sharedStorage;
  }

  #view({ workspace, matrix }: Storage): Float32Array | Float64Array {
    const size = this.rows * this.columns;
    return this.precision === "float32" ? workspace.f32(matrix, size) : workspace.f64(matrix, size);
  }
}

/** Lengths are in float64 values. */
function createStorage(matrixLength: number, vectorLength: number): Storage {
  // Each of the three blocks may be padded by one value.
  const workspace = new Workspace({ reserve: 8 * (matrixLength + 2 * vectorLength + 3) });
  return {
    workspace,
    matrix: workspace.allocateF64(matrixLength),
    input: workspace.allocateF64(vectorLength),
    output: workspace.allocateF64(vectorLength),
  };
}
