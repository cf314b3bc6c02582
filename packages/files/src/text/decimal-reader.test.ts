import { expect, it } from "vitest";
import { DecimalReader } from "./decimal-reader.ts";

it("rounds as Number does, for any count of digits and any place of the point", () => {
  const reader = new DecimalReader();
  let seed = 1;
  const draw = (count) => {
    seed = (seed * 48271) % 2147483647;
    return seed % count;
  };
  for (let trial = 0; trial < 5000; trial++) {
    const digits = Array.from({ length: 1 + draw(22) }, () => draw(10));
    const numeral = ["", "-"][draw(2)] + digits.toSpliced(draw(digits.length + 1), 0, ".").join("");
    expect([reader.read(`x${numeral}.5`, 1), reader.end]).toEqual([Number(numeral), 1 + numeral.length]);
  }
});

it.each(["", "-", ".", "-.", "+1", "e5"])("finds no numeral in %j", (text) => {
  expect(new DecimalReader().read(text, 0)).toBeNaN();
});
