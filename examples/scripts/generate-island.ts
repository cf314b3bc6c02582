// Writes everything in island/. Run it with `pnpm generate`.
import { writeFileAtomically } from "@nadir/files/node";
import { train } from "@nadir/nn";
import { writeOnnx } from "@nadir/onnx/node";
import { island as paths } from "../src/index.ts";
import { designIsland } from "./design-island.ts";
import { formatCase } from "./format-case.ts";
import { formatSimulations } from "./format-simulations.ts";
import { sampleDispatches } from "./sample-dispatches.ts";
import { seededUniform } from "./seeded-uniform.ts";

const island = designIsland();
const texts = formatCase(island);
for (const kind of ["raw", "rop", "inl", "con"] as const) await writeFileAtomically(paths[kind], texts[kind]);

await writeFileAtomically(
  paths.simulations,
  formatSimulations(island, sampleDispatches(island, 200, seededUniform(4))),
);

const samples = sampleDispatches(island, 10_000, seededUniform(2));
const { network, trainingRmse, heldOutRmse } = train(samples, {
  hidden: [32, 16],
  seed: 3,
  maxEpochs: 250,
  patience: 40,
  inputPenalty: 2e-4,
});
await writeOnnx(paths.onnx, network);
console.log(
  `${network.parameterCount} parameters; RMSE ${trainingRmse.toFixed(4)} Hz in training, ${heldOutRmse?.toFixed(4)} Hz held out`,
);
