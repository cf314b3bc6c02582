import { mkdtemp, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { multilayerPerceptron } from "@nadir/nn";
import { writeOnnx } from "@nadir/onnx/node";
import { afterAll } from "vitest";

export const onnxData = process.env.NADIR_DATA && join(process.env.NADIR_DATA, "onnx");

/** Writers of files in a folder that lasts for one test file. Each gives the file's path. */
export async function networkFiles() {
  const folder = await mkdtemp(join(tmpdir(), "nadir-network-"));
  afterAll(() => rm(folder, { recursive: true }));
  return {
    folder,
    async text(name: string, content: string) {
      await writeFile(join(folder, name), content);
      return join(folder, name);
    },
    /** Outputs tanh(a − 2b) and 4·tanh(a − 2b) of inputs a and b. */
    async network(name: string, metadata = {}) {
      const layers = [
        { weights: Float32Array.of(1, -2), bias: [0], activation: "tanh" as const },
        { weights: Float32Array.of(1, 4), bias: [0, 0] },
      ];
      await writeOnnx(join(folder, name), multilayerPerceptron(layers, { metadata }));
      return join(folder, name);
    },
  };
}
