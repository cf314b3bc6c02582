import { expect, test } from "vitest";
import { formatSol, parseNl } from "../index.ts";
import { textNl } from "../testing/nl-samples.ts";

/** Maximize 3x + 2y − z with x + y ≤ 4, x ≤ 1 and z ≥ 5. */
const NL = `${textNl({ variables: 3, rows: 1 }, [])}C0\nn0\nO0 1\nn0\nr\n1 4\nb\n1 1\n3\n2 5\nJ0 2\n0 1\n1 1\nG0 3\n0 3\n1 2\n2 -1\n`;

async function solLines(nl, options) {
  const problem = parseNl(nl);
  const text = formatSol(await problem.model.solve(options), problem);
  return text
    .replace(/-?\d+(\.\d+)?e-\d+|-?\d+\.\d+/g, (value) => String(Number(Number(value).toFixed(5))))
    .split("\n");
}

test("every dual is the objective's rate of change with its bound", async () => {
  const [message, ...lines] = await solLines(NL);
  expect(message).toMatch(/^Nadir: optimal/);
  expect(lines.join("|")).toBe(
    "|Options|3|1|1|0|1|1|3|3|2|1|3|5|objno 0 0|suffix 4 3 13 0 0|ipopt_zU_out|0 1|1 0|2 0|suffix 4 3 13 0 0|ipopt_zL_out|0 0|1 0|2 -1|",
  );
});

test("the file's options come back, with their tolerance", async () => {
  const lines = await solLines(NL.replace("g3 1 1 0", "g3 0 3 0 0.125"), { maxIterations: 0 });
  expect(lines.slice(2, 12).join("|")).toBe("Options|5|0|3|0|1|1|3|3|0.125");
  expect(lines).toContain("objno 0 400");
});
