// The cheapest stirred tank that turns 75% of its feed into product, designed on a network that learned the kinetics.
import { expr, Model } from "@nadir/model";
import { embed, train } from "@nadir/nn";
import { seededUniform } from "../scripts/seeded-uniform.ts";
import { simulateYield } from "./kinetics.ts";

// Learn the yield from 400 runs of the simulator.
const uniform = seededUniform(1);
const inputs = Array.from({ length: 400 }, () => [uniform(320, 370), uniform(5, 60)]);
const targets = inputs.map(([kelvin, minutes]) => [simulateYield(kelvin, minutes)]);
const { network } = train({ inputs, targets }, { hidden: [16, 16], seed: 1 });

// Stay where the network has seen data.
const model = new Model();
const temperature = model.variable({ name: "temperature", lower: 320, upper: 370, start: 345 });
const residence = model.variable({ name: "residence time", lower: 5, upper: 60, start: 30 });
const { outputs } = await embed(model, network, [temperature, residence]);
const [productYield] = outputs;
model.constrain(productYield, { name: "yield", lower: 0.75 });

// Feed, heating and the vessel are paid for each tonne of feed, and earned back on the product alone.
model.minimize(expr`(400 + 2 * (${temperature} - 300) + 40 * ${residence}^0.6) / ${productYield}`);
const result = await model.solve();

const [kelvin, minutes, predicted] = result.value([temperature, residence, productYield]);
export const design = { status: result.status, cost: result.objective, kelvin, minutes, predicted };

console.log(
  `${design.status}: ${kelvin.toFixed(1)} K for ${minutes.toFixed(1)} min, $${design.cost.toFixed(0)} a tonne`,
);
console.log(
  `yield: ${predicted.toFixed(3)} by the network, ${simulateYield(kelvin, minutes).toFixed(3)} by the kinetics`,
);
