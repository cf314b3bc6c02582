/** Row i of `inputs` belongs with row i of `targets`. */
export interface TrainingData {
  readonly inputs: readonly ArrayLike<number>[];
  readonly targets: readonly ArrayLike<number>[];
}

/** How the weights are started and fitted; see `TrainingOptions.method`. */
export type TrainingMethod = "adam" | "guided-adam" | "guided-ridge";
const METHODS: readonly TrainingMethod[] = ["adam", "guided-adam", "guided-ridge"];

/** The network's shape, and how it is fitted. */
export interface TrainingOptions {
  /** The width of each tanh layer. With none, the network is affine. */
  readonly hidden: readonly number[];
  /**
   * `adam` starts from random weights, which fails on deep networks with few rows. `guided-ridge` trains a small
   * network, mixes its first layer into this one's, seeds the other hidden layers and fits only the last, by ridge
   * regression. `guided-adam` goes on from there to train every layer. Default `adam`.
   */
  readonly method?: TrainingMethod | undefined;
  /**
   * In a guided start, the deviation of the first layer's sums. A wider one follows curves more closely; a narrower
   * one keeps the data's trends further outside them. Default 0.25.
   */
  readonly guideSpread?: number | undefined;
  /** Decides the split, the first weights and the batches. Default 1. */
  readonly seed?: number | undefined;
  /** The share of rows kept out of training, from 0 up to but not including 1. Default 0.2. */
  readonly heldOutFraction?: number | undefined;
  /** Default 2000. */
  readonly maxEpochs?: number | undefined;
  /**
   * Training stops after this many epochs without progress on the held-out rows. A quarter as many without
   * progress on the training rows halve the rate. Default 100.
   */
  readonly patience?: number | undefined;
  /** Default 128. */
  readonly batchSize?: number | undefined;
  /** A layer with over 100 inputs gets proportionally less. Default 0.005, and 0.0001 from a guided start. */
  readonly learningRate?: number | undefined;
  /** Each step shrinks the weights by this times the rate, as in AdamW. Default 0.01. */
  readonly weightDecay?: number | undefined;
  /**
   * A group-lasso penalty on each input's weights. It turns off inputs that explain little, without which a
   * table with few rows for its width is learnt by heart. Default 0.01 times inputs over rows.
   */
  readonly inputPenalty?: number | undefined;
  /**
   * For inputs of one unit: they share a scale, so one that barely moves in the data gets no steep slope for an
   * optimizer to exploit. Default false.
   */
  readonly sharedInputScale?: boolean | undefined;
  /** The most threads that share the products. No result depends on it. Default: the cores that the process may use. */
  readonly threads?: number | undefined;
  /** Called after each epoch. */
  readonly onProgress?: ((progress: TrainingProgress) => void) | undefined;
}

/** Errors are in the targets' own units. */
export interface TrainingProgress {
  readonly epoch: number;
  readonly maxEpochs: number;
  /** Over the epoch's batches, each taken before its step. */
  readonly trainingRmse: number;
  readonly heldOutRmse: number | undefined;
}

export type TrainingSettings = Required<Omit<TrainingOptions, "onProgress" | "threads">> &
  Pick<TrainingOptions, "threads">;

/** Fills in the defaults, and refuses what cannot be trained. */
export function resolveSettings(data: TrainingData, options: TrainingOptions): TrainingSettings {
  checkData(data);
  const {
    hidden,
    threads,
    method = "adam",
    sharedInputScale = false,
    guideSpread = 0.25,
    seed = 1,
    heldOutFraction = 0.2,
    maxEpochs = 2000,
    patience = 100,
    batchSize = 128,
    learningRate = method === "adam" ? 0.005 : 0.0001,
    weightDecay = 0.01,
    inputPenalty = (0.01 * data.inputs[0].length) / data.inputs.length,
  } = options;
  if (!METHODS.includes(method)) throw new RangeError(`method must be one of ${METHODS.join(", ")}`);
  if (method !== "adam" && hidden.length === 0) throw new RangeError(`${method} needs a hidden layer`);
  for (const width of hidden) checkCount("A hidden width", width);
  checkCount("maxEpochs", maxEpochs);
  checkCount("patience", patience);
  checkCount("batchSize", batchSize);
  if (threads !== undefined) checkCount("threads", threads);
  check("seed", seed, Number.isInteger(seed), "a whole number");
  check(
    "heldOutFraction",
    heldOutFraction,
    heldOutFraction >= 0 && heldOutFraction < 1,
    "at least 0 and below 1",
  );
  check("learningRate", learningRate, learningRate > 0, "positive");
  check("guideSpread", guideSpread, guideSpread > 0, "positive");
  check("weightDecay", weightDecay, weightDecay >= 0, "at least 0");
  check("inputPenalty", inputPenalty, inputPenalty >= 0, "at least 0");
  return {
    hidden,
    method,
    guideSpread,
    seed,
    heldOutFraction,
    maxEpochs,
    patience,
    batchSize,
    learningRate,
    weightDecay,
    inputPenalty,
    sharedInputScale,
    threads,
  };
}

function checkData({ inputs, targets }: TrainingData): void {
  if (inputs.length !== targets.length) {
    throw new RangeError(`There are ${inputs.length} rows of inputs but ${targets.length} rows of targets`);
  }
  checkCount("The number of rows", inputs.length);
  for (const [name, rows] of Object.entries({ inputs, targets })) {
    const width = rows[0].length;
    checkCount(`The number of ${name}`, width);
    rows.forEach((row, index) => {
      if (row.length !== width) {
        throw new RangeError(`${name}[${index}] has ${row.length} values, but the first row has ${width}`);
      }
      for (let column = 0; column < width; column++) {
        if (!Number.isFinite(row[column]))
          throw new RangeError(`${name}[${index}][${column}] is ${row[column]}`);
      }
    });
  }
}

function checkCount(name: string, value: number): void {
  check(name, value, Number.isInteger(value) && value > 0, "a positive whole number");
}

function check(name: string, value: number, isValid: boolean, wanted: string): void {
  if (!isValid || !Number.isFinite(value)) throw new RangeError(`${name} must be ${wanted}, not ${value}`);
}
