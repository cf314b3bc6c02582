import { multiplyTransposed, norm } from "./dense.ts";
import { LocalModel } from "./local-model.ts";
import type { OperatorProxy } from "./operator-proxy.ts";

/** A model whose weighted gradient was off by less than this is worth keeping. */
const TRUSTED_ERROR = 0.15;
/** A model that is kept must also cut that error to this share at each visit. */
const REQUIRED_PROGRESS = 0.3;

/** Keeps the local model of one costly operator call, and decides which visits to pay for. */
export class StandIn {
  readonly #proxy: OperatorProxy;
  #model: LocalModel | undefined;
  #input: Float64Array = new Float64Array(0);
  #output: Float64Array = new Float64Array(0);
  #jacobian: Float64Array | undefined;
  #gradientError = Infinity;
  #keptError = Infinity;

  constructor(proxy: OperatorProxy) {
    this.#proxy = proxy;
  }

  /** Outputs and slopes become NaN, which marks all that depends on them. */
  goBlank(): void {
    this.#proxy.current = {
      value: (_, output) => void output.fill(Number.NaN),
      jacobian: (_, jacobian) => void jacobian.fill(Number.NaN),
    };
  }

  /** Values come from the operator itself, and the last one is the point that the methods below work at. */
  goVisiting(): void {
    const { real } = this.#proxy;
    this.#proxy.current = {
      ...real,
      value: async (input, output) => {
        await real.value(input, output);
        this.#input = input.slice();
        this.#output = output.slice();
        this.#jacobian = undefined;
      },
    };
  }

  /** Values are those of the last visit, for a point that differs only in what feeds no operator. */
  goRepeating(): void {
    this.#proxy.current = { ...this.#proxy.real, value: (_, output) => output.set(this.#output) };
  }

  goLocal(): void {
    this.#proxy.current = this.#model ?? this.#proxy.real;
  }

  forgetWeights(): void {
    this.#model?.weights.fill(0);
  }

  /** A new linear model at the visited point. */
  async expand(): Promise<void> {
    const weights = this.#model?.weights;
    this.#model = new LocalModel(this.#input, this.#output, await this.#trueJacobian());
    if (weights) this.#model.weights.set(weights);
    this.#keptError = Infinity;
  }

  /** Adds second order to a linear model whose outputs have weight. False if there was nothing to add. */
  async curve(): Promise<boolean> {
    const model = this.#model;
    if (!model || model.isCurved || norm(model.weights) === 0) return false;
    const hessian = new Float64Array(model.inputCount ** 2);
    await this.#proxy.real.hessian?.(model.center, model.weights, hessian);
    model.curve(model.weights, hessian);
    return true;
  }

  /** Makes the model exact at the visited point in all that the KKT conditions ask: value and weighted gradient. */
  async recenter(): Promise<void> {
    const model = this.#model;
    const { real } = this.#proxy;
    if (!model) return;
    const gradient = new Float64Array(model.inputCount);
    if (norm(model.weights) > 0) {
      if (real.gradient) await real.gradient(this.#input, model.weights, gradient);
      else gradient.set(multiplyTransposed(await this.#trueJacobian(), model.weights));
    }
    this.#gradientError = model.recenter(this.#input, this.#output, gradient);
  }

  /** After `recenter`: expands anew, unless the model has been predicting well. */
  async refresh(): Promise<void> {
    // New derivatives would be no better than their own noise.
    const allowed = Math.max(this.#proxy.derivativeNoise, REQUIRED_PROGRESS * this.#keptError);
    const isTrusted = this.#gradientError < Math.min(TRUSTED_ERROR, allowed);
    this.#keptError = this.#gradientError;
    if (isTrusted && this.#model?.isCurved && !this.#jacobian) return;
    await this.expand();
    await this.curve();
  }

  async #trueJacobian(): Promise<Float64Array> {
    if (this.#jacobian) return this.#jacobian;
    this.#jacobian = new Float64Array(this.#input.length * this.#output.length);
    await this.#proxy.real.jacobian(this.#input, this.#jacobian);
    return this.#jacobian;
  }
}
