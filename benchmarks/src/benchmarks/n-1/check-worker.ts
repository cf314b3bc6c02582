import { readFileSync } from "node:fs";
import { readCase } from "@nadir/power/node";
import { checkAnswer } from "./check-answer.ts";

const [caseFile, answerFile, index, count] = process.argv.slice(2);
const { grid } = await readCase(caseFile);
const share = { index: Number(index), count: Number(count) };
console.log(JSON.stringify(checkAnswer(grid, JSON.parse(readFileSync(answerFile, "utf8")), share)));
