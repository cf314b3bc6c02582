import { multilayerPerceptron } from "@nadir/nn";

/** Float32 tanh layers. `widths` starts with the number of inputs. */
export function randomPerceptron(widths: number[], random: () => number) {
  return multilayerPerceptron(
    widths.slice(1).map((outputs, index) => ({
      weights: Float32Array.from({ length: widths[index] * outputs }, () => random() / 10),
      bias: Float32Array.from({ length: outputs }, random),
      activation: "tanh",
    })),
  );
}
