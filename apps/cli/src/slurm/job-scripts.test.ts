import { execFileSync } from "node:child_process";
import fc from "fast-check";
import { expect, it } from "vitest";
import { formatRanges } from "./job-scripts.ts";
import { quoteWord } from "./quote-word.ts";

it.each(["C", "C.UTF-8"])("gives bash any text as one word on one line, in the locale %s", (locale) => {
  const unit = fc.oneof(
    fc.constantFrom(..."'\"\\$`(){}*?~!#%;&|<> \n\r\t\u0085é"),
    fc.string({ unit: "grapheme", maxLength: 1 }),
  );
  const words = [
    "",
    "$(echo a)",
    "a\n#SBATCH --hold",
    ...fc.sample(fc.string({ unit }), { seed: 1, numRuns: 500 }),
  ];
  const line = words.map(quoteWord).join(" ");
  expect(line).not.toMatch(/\p{Cc}/u);
  const env = { ...process.env, LC_ALL: locale };
  const output = execFileSync("bash", ["-c", `printf '%s\\0' ${line}`], { encoding: "utf8", env });
  expect(output.split("\0").slice(0, -1)).toEqual(words);
});

it.each([
  [[4], "4"],
  [[1, 2], "1-2"],
  [[1, 2, 3, 5, 7, 8], "1-3,5,7-8"],
])("writes the tasks %j as %s", (numbers, text) => {
  expect(formatRanges(numbers)).toBe(text);
});
