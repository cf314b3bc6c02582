import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { analyze, MatrixInputError } from "../index.ts";
import { formatMatrix, formatVectors, InputError, parseMatrix, parseVectors } from "./index.ts";

const file = (kind: string, body: string) => `%%MatrixMarket matrix ${kind}\n${body.replaceAll(";", "\n")}\n`;
const symmetric = (body: string) => file("coordinate real symmetric", body);
const general = (body: string) => file("coordinate real general", body);
const finite = fc.double({ noNaN: true, noDefaultInfinity: true }).map((value) => value + 0);

describe("a matrix", () => {
  test.each([
    ["the lower triangle", symmetric("% a comment;;2 2 2;1 1 2.;2 1 .1e1")],
    ["the upper triangle and duplicates", symmetric("2 2 3;1 1 1.5;1 2 1D+00;1 1 0.5")],
    ["both triangles", file("COORDINATE Integer General", "2 2 3;1\t2\t1;  2 1 +1 ;1 1 2")],
    ["UTF-16 and CRLF", Buffer.from(`\ufeff${symmetric("2 2 2\r;1 1 2\r;2 1 1")}`, "utf16le")],
  ])("is read from %s", (_, content) => {
    const matrix = parseMatrix(content);
    const ldl = analyze(matrix);
    ldl.factor(matrix.values);
    const [rhs] = parseVectors(file("array real general", "2 1;4;1"));
    expect([...ldl.solve(rhs)]).toEqual([1, 2]);
  });

  test("has ones where the file is a pattern", () => {
    expect([...parseMatrix(file("coordinate pattern symmetric", "3 3 2;1 1;3 2")).values]).toEqual([1, 1]);
  });

  test("reads back exactly", () => {
    const entries = fc.array(fc.tuple(fc.nat(8), fc.nat(8), finite));
    const property = fc.property(entries, (list) => {
      const [rows, columns, values] = [0, 1, 2].map((part) => list.map((entry) => entry[part]));
      expect(parseMatrix(formatMatrix({ size: 9, rows, columns, values }))).toEqual({
        size: 9,
        rows: Int32Array.from(list, ([row, column]) => Math.max(row, column)),
        columns: Int32Array.from(list, ([row, column]) => Math.min(row, column)),
        values: Float64Array.from(values),
      });
    });
    fc.assert(property, { seed: 1 });
  });

  test.each([
    ["", 1, "expected a banner"],
    [file("coordinate complex hermitian", "1 1 0"), 1, 'field is "complex"'],
    [file("coordinate real skew-symmetric", "1 1 0"), 1, 'symmetry is "skew-symmetric"'],
    [file("array real general", "1 1;1"), 1, "must be coordinate"],
    [general("2 3 0"), 2, "not square"],
    [symmetric("2 2 200000000"), 2, "too short"],
    [symmetric("2 2 2;1 1 1"), 3, "the file ends"],
    [symmetric("2 2 1;1 1 1;2 2 1"), 4, "more than the 1 declared"],
    [symmetric("2 2 1;0 1 1"), 3, 'row is "0"'],
    [symmetric("2 2 1;1 1"), 3, "has 2 field"],
    [symmetric("2 2 1;1 1 1,5"), 3, '"1,5", not a finite number'],
    [symmetric("2 2 1;1 1 1e999"), 3, "not a finite number"],
    [symmetric("2 2 2;2 1 1;1 2 1"), 4, 'must say "general"'],
    [general("2 2 1;2 1 1"), 3, 'must say "symmetric"'],
    [general("2 2 2;2 1 1;1 2 3"), 4, "are 1 and 3"],
  ])("is refused with its line: %j", (content, line, reason) => {
    const parse = () => parseMatrix(content, { file: "a.mtx" });
    expect(parse).toThrow(InputError);
    expect(parse).toThrow(`a.mtx, line ${line}: `);
    expect(parse).toThrow(reason);
  });
});

describe("vectors", () => {
  test("read back exactly, column by column", () => {
    const vectors = [Float64Array.of(0.1, -2e-300), Float64Array.of(3, 1 / 3)];
    expect(formatVectors(vectors).split("\n").slice(1, 5)).toEqual(["2 2", "0.1", "-2e-300", "3"]);
    expect(parseVectors(formatVectors(vectors))).toEqual(vectors);
  });

  test("must be complete, finite and of one length", () => {
    expect(() => parseVectors(file("array real general", "2 2;1;2;3"))).toThrow("the file ends");
    expect(() => formatVectors([[1], [1, 2]])).toThrow(MatrixInputError);
    expect(() => formatVectors([[Number.NaN]])).toThrow(MatrixInputError);
  });
});
