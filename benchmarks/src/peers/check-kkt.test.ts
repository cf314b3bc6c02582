import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expr, formatNl, Model } from "@nadir/model";
import { afterAll, expect, test } from "vitest";
import { orSkip } from "../testing/or-skip.ts";
import { kktChecker } from "./check-kkt.ts";

const folder = mkdtempSync(join(tmpdir(), "nadir-kkt-"));
afterAll(() => rmSync(folder, { recursive: true }));

test.for([1, -1])("tells an optimum from its look-alikes, with sense %i", (sense, { skip }) => {
  const check = orSkip(skip, kktChecker);
  const model = new Model();
  const x = model.variable({ lower: -5 });
  model.constrain(expr`${x}^2`, { upper: 4 });
  model[sense > 0 ? "minimize" : "maximize"](expr`${sense} * ${x}`);
  const file = join(folder, "model.nl");
  writeFileSync(file, formatNl(model).nl);
  const judge = (at, rowDual, variableDual = 0, objective = at) =>
    check(file, {
      objective: sense * objective,
      x: [at],
      rowDuals: [sense * rowDual],
      variableDuals: [sense * variableDual],
    });

  expect(judge(-2, -0.25)).toBeUndefined();
  expect(judge(-2, -0.2)).toBe("stationarity error 2.0e-1");
  expect(judge(-1, -0.5)).toBe("complementarity error 1.5e+0");
  expect(judge(2, 0.25)).toBe("complementarity error 2.5e-1");
  expect(judge(-5, 0, 1)).toBe("violation error 2.1e+1");
  expect(judge(-2, -0.25, 0, -3)).toBe("objective error 5.0e-1");
  expect(judge(-2, Number.NaN)).toContain("not finite");
});
