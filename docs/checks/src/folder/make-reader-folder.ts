import { copyFileSync, cpSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { island } from "@nadir/examples";
import { expr, formatNl, Model } from "@nadir/model";
import { formatMatpower } from "@nadir/power";
import { readCase } from "@nadir/power/node";
import { ROOT } from "../pages/read-pages.ts";

/** Makes a folder with the files that the manual names, as docs/README.md lists them. */
export async function makeReaderFolder(folder: string): Promise<void> {
  mkdirSync(folder);
  cpSync(join(ROOT, "docs/files"), folder, { recursive: true });
  for (const extension of ["raw", "rop", "inl", "con", "dyr"] as const) {
    copyFileSync(island[extension], join(folder, `grid.${extension}`));
  }
  copyFileSync(island.onnx, join(folder, "frequency.onnx"));
  writeFileSync(join(folder, "case.m"), formatMatpower((await readCase(island.raw)).grid, { name: "grid" }));

  // A few rows train quickly.
  const rows = readFileSync(island.simulations, "utf8").split("\n").slice(0, 21);
  writeFileSync(join(folder, "simulations.csv"), rows.join("\n"));

  const model = new Model();
  const [x, y] = model.variables(2, { lower: 0, start: 1 });
  model.constrain(expr`${x} * ${y}`, { lower: 1 });
  model.minimize(expr`${x} + 4 * ${y}`);
  writeFileSync(join(folder, "model.nl"), formatNl(model).nl);
}
