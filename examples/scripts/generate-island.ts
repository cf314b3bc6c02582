// Writes the island's grid files. `pnpm generate` runs it, and then makes the simulations and the surrogate.
import { writeFileAtomically } from "@nadir/files/node";
import { island as paths } from "../src/index.ts";
import { designIsland } from "./design-island.ts";
import { formatCase } from "./format-case.ts";

const texts = formatCase(designIsland());
for (const kind of ["raw", "rop", "inl", "con", "dyr"] as const)
  await writeFileAtomically(paths[kind], texts[kind]);
