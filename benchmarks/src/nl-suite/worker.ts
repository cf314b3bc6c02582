import { readFileSync } from "node:fs";
import { parseNl } from "@nadir/model";
import { kktChecker } from "../peers/check-kkt.ts";
import type { Job, Outcome } from "./solve-suite.ts";

const checkKkt = kktChecker();

async function solve({ path, timeLimit }: Job): Promise<Outcome> {
  const { model } = parseNl(readFileSync(path), { file: path });
  const result = await model.solve({ timeLimit });
  const { status, message, objective, iterations } = result;
  const kktFault =
    status === "optimal"
      ? checkKkt(path, {
          objective,
          x: result.value(model.allVariables),
          rowDuals: result.dual(model.allConstraints),
          variableDuals: result.dual(model.allVariables),
        })
      : undefined;
  const seconds = result.seconds.build + result.seconds.solve;
  return { status, message, solved: { objective, iterations, seconds, sense: model.sense, kktFault } };
}

process.on("message", async (job: Job) => {
  process.send?.(await solve(job).catch((error): Outcome => ({ status: "crashed", message: String(error) })));
});
