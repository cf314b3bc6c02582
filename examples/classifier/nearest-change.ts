// A classifier rejects a weld. What is the least change to the settings that makes it pass?
import { expr, Model } from "@nadir/model";
import { embed, forward, train } from "@nadir/nn";
import { seededUniform } from "../scripts/seeded-uniform.ts";
import { isSound } from "./weld-quality.ts";

// Learn a score from 1,000 inspected welds: positive passes, negative fails.
const uniform = seededUniform(1);
const inputs = Array.from({ length: 1000 }, () => [uniform(0, 1), uniform(0, 1)]);
const targets = inputs.map(([current, speed]) => [isSound(current, speed) ? 1 : -1]);
export const { network } = train({ inputs, targets }, { hidden: [12], seed: 1, maxEpochs: 400 });

export const rejected = [0.85, 0.3];
/** At a score of zero the classifier is only undecided. */
export const margin = 0.5;

// Far from the boundary a score is flat and points nowhere, so start from a weld that passes.
const model = new Model();
const [current, speed] = model.variables(2, { name: "setting", lower: 0, upper: 1, start: 0.5 });
const { outputs } = await embed(model, network, [current, speed]);
model.constrain(outputs[0], { name: "passes", lower: margin });
model.minimize(expr`(${current} - ${rejected[0]})^2 + (${speed} - ${rejected[1]})^2`);

export const result = await model.solve();
export const nearest = result.value([current, speed]);

const describe = (weld: ArrayLike<number>) =>
  `current ${weld[0].toFixed(3)}, speed ${weld[1].toFixed(3)}, score ${forward(network, weld)[0].toFixed(2)}`;
console.log(`rejected: ${describe(rejected)}`);
console.log(`${result.status}:  ${describe(nearest)}`);
