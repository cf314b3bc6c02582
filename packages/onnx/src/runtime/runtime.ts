/** The bytes of an initializer that the model names but does not hold. */
export interface ExternalData {
  readonly path: string;
  readonly data: Uint8Array;
}

/** A package of ONNX Runtime. */
export type RuntimeName = "onnxruntime-node" | "onnxruntime-web";

/** A tensor that the runtime holds. `data` is its memory on the host. */
export interface RuntimeTensor {
  readonly data: Float32Array | Float64Array;
}

export type Tensors = Record<string, RuntimeTensor>;

export interface Session {
  run(feeds: Tensors): Promise<Tensors>;
  release(): Promise<void>;
}

export interface SessionOptions {
  readonly device: string;
  /** Threads for one operator. Zero leaves the choice to the runtime. */
  readonly threads: number;
  /** Lets the runtime merge operators. Otherwise it only folds constants, and starts sooner. */
  readonly fuse?: boolean;
  readonly externalData: readonly ExternalData[];
}

/** All that the gray box needs of ONNX Runtime. */
export interface Runtime {
  readonly name: RuntimeName;
  /** Wraps `data` without copying it: each run reads what it holds then. */
  tensor(data: Float32Array | Float64Array, shape: readonly number[]): RuntimeTensor;
  createSession(model: Uint8Array, options: SessionOptions): Promise<Session>;
}
