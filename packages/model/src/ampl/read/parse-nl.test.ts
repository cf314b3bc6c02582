import { readdirSync, readFileSync } from "node:fs";
import { InputError } from "@nadir/files";
import fc from "fast-check";
import { expect, test } from "vitest";
import { add, expr, formatNl, ifElse, lessThan, Model, parseNl, sin } from "../../index.ts";
import { binaryNl, SAMPLE, textNl } from "../../testing/nl-samples.ts";

const TEXT = textNl(...SAMPLE);
const encode = (text) => new TextEncoder().encode(text);
const valuesOf = (model) => [
  ...model.startValues([model.objective, ...model.allConstraints.map((row) => row.expression)]),
];
const boundsOf = (model) =>
  [...model.allVariables, ...model.allConstraints].map(({ lower, upper }) => [lower, upper]);

/** An objective of x = 0.5 and y = 3, from tokens with spaces for line ends. */
const objectiveNl = (tokens) =>
  `${textNl({ variables: 2 }, [["O", 0, 0]])}${tokens.replaceAll(" ", "\n")}\nx2\n0 0.5\n1 3\nb\n3\n3\n`;
const objectiveValue = (tokens) => valuesOf(parseNl(objectiveNl(tokens)).model)[0];

test.each([
  ["text", TEXT],
  [
    "text with a mark, CRLF, comments and blank lines",
    encode(`\ufeff${TEXT.replaceAll("\n", " \t#é\r\n\r\n")}`),
  ],
  ["UTF-16 text", Buffer.from(`\ufeff${TEXT}`, "utf16le")],
  ["little-endian binary", binaryNl(...SAMPLE, true)],
  ["big-endian binary", binaryNl(...SAMPLE, false)],
])("%s is read in full", (_form, content) => {
  const { model, duals, warnings } = parseNl(content, { rowNames: "mix\ngain\n", columnNames: "x\r\ny\r\n" });
  expect([model.sense, valuesOf(model), warnings]).toEqual(["maximize", [-3, 6.5], []]);
  expect(boundsOf(model).flat()).toEqual([-Infinity, 2, -5, Infinity, 1, 9]);
  expect([...model.allVariables, ...model.allConstraints].map(({ name }) => name)).toEqual(["x", "y", "mix"]);
  expect(duals).toEqual({ rows: Float64Array.of(-0.25), lower: undefined, upper: Float64Array.of(1.5, 0) });
});

test.each([
  ...Object.entries({
    15: "abs",
    37: "tanh",
    38: "tan",
    39: "sqrt",
    40: "sinh",
    41: "sin",
    42: "log10",
    43: "log",
    44: "exp",
    45: "cosh",
    46: "cos",
    47: "atanh",
    49: "atan",
    50: "asinh",
    51: "asin",
    53: "acos",
  }).map(([code, name]) => [`o${code} v0`, Math[name](0.5)]),
  ["o52 v1", Math.acosh(3)],
  ["o48 v0 v1", Math.atan2(0.5, 3)],
  ["o3 v1 v0", 6],
  ["o0 o6 v1 v0 o6 v0 v1", 2.5],
  ["o11 3 v1 n2 v0", 0.5],
  ["o12 3 v0 v1 n2", 3],
  ["o76 v1 n3", 27],
  ["o78 n2 v1", 8],
  ["o35 o29 v1 v0 n1 n2", 1],
  ["o35 o21 o28 v1 n3 o34 o23 v1 n3 n1 n2", 2],
  ["o59 3 o22 v0 v1 o24 v1 n3 o30 v1 n3", 2],
  ["o35 o73 o70 2 o22 v0 v1 o22 v1 v0 o71 2 o22 v1 v0 o22 v1 v1 n1 n2", 1],
  // Slopes 5, −1, 2 and 4, with breakpoints −1, 1 and 2.
  ["o64 4 n5 n-1 n-1 n1 n2 n2 n4 v1", -1 + 2 + 4],
])("%s is %d", (tokens, value) => {
  expect(objectiveValue(tokens)).toBeCloseTo(value, 14);
});

test("numbers are rounded as JavaScript rounds them", () => {
  const spelling = fc.oneof(
    fc.double({ noNaN: true }).map(String),
    fc.stringMatching(/^[-+]?\d{1,12}\.\d{0,12}([eE][-+]?\d)?$/),
  );
  fc.assert(
    fc.property(spelling, (text) => objectiveValue(`n${text}`) === Number(text)),
    { seed: 1, numRuns: 400 },
  );
});

test("a written model reads back the same, shared parts included", () => {
  const model = new Model();
  const [x, y] = model.variables(2, { lower: -1, start: [0.3, 1 / 3], name: "p" });
  let shared = expr`${x} * ${y}`;
  for (let level = 0; level < 30; level++) shared = add(sin(shared), shared);
  model.constrain(ifElse(lessThan(x, y), shared, y), { upper: 7 });
  model.constrain(expr`2 * ${x} - ${y}`, { equals: 1 });
  model.maximize(expr`${shared} / exp(${y}) + 4`);
  const { nl, rowNames, columnNames } = formatNl(model);
  const copy = parseNl(nl, { rowNames, columnNames }).model;
  expect(nl).toContain("\nV2 ");
  expect(valuesOf(copy)).toEqual(valuesOf(model).map((value) => expect.closeTo(value, 12)));
  expect(boundsOf(copy)).toEqual(boundsOf(model));
});

test("depth is no limit", () => {
  expect(objectiveValue(`${"o16 ".repeat(200_000)}v1`)).toBe(3);
});

test("the first objective counts, and none is zero", () => {
  const several = parseNl(`${textNl({ variables: 0, objectives: 2 }, [])}O1 1\nn5\nO0 0\nn4\n`);
  expect([several.model.sense, valuesOf(several.model)]).toEqual(["minimize", [4]]);
  expect(several.warnings).toEqual(["only the first of 2 objectives is used"]);
  expect(valuesOf(parseNl(textNl({ variables: 0, objectives: 0 }, [])).model)).toEqual([0]);
});

test("stale names and a last line without an end draw warnings", () => {
  const { model, warnings } = parseNl(TEXT.trimEnd(), { columnNames: "a\nb\nc\n" });
  expect(warnings).toEqual([expect.stringContaining("cut short"), expect.stringContaining("3 names, not 2")]);
  expect(model.allVariables[0].name).toBe("_x[0]");
});

test.each([
  ["line 1: this is not an .nl file", "mpc.version = 2"],
  ["line 7: integer and binary variables", TEXT.replace("1\n 0 0 0 0 0", "1\n 0 2 0 0 0")],
  ["line 2: logical constraints", TEXT.replace(" 2 1 1 0 0", " 2 1 1 0 0 1")],
  ["line 2: the header declares 2000000002", TEXT.replace(" 2 1 1 0 0", " 2000000000 1 1 0 0")],
  ["complementarity", TEXT.replace("r\n0 1 9", "r\n5 1 2")],
  ["special ordered sets", TEXT.replace("ipopt_zU_in", "sosno")],
  ['imported function "gamma"', TEXT.replace("C0\nv2", "F0 0 1 gamma\nC0\nf0 1\nv2")],
  ['line 12: the operation "floor"', objectiveNl("o13 v0")],
  ['line 12: expected a number, not "1,5"', objectiveNl("n1,5")],
  ["there is no variable 2", objectiveNl("v2")],
  ["variable 2 is used before its definition", TEXT.replace("o77\nv1", "o77\nv2")],
  ["row 0 is given twice", `${TEXT}C0\nn0\n`],
  ['variable "y" lies between its lower bound 3 and its upper bound 1', TEXT.replace("\n2 -5", "\n0 3 1")],
])("refuses: %s", (reason, content) => {
  expect(() => parseNl(content, { file: "m.nl", columnNames: "x\ny\n" })).toThrow(reason);
});

test.each([
  ["text", encode(TEXT.trimEnd())],
  ["binary", binaryNl(...SAMPLE, true)],
])("damaged %s gives a model or an input error, and a cut always the error", (_form, bytes) => {
  for (let length = 0; length < bytes.length; length++) {
    expect(() => parseNl(bytes.subarray(0, length))).toThrow(InputError);
  }
  const byte = fc.oneof(fc.nat(255), fc.constantFrom(...encode("0123456789 \n-.eonvCOV")));
  const edits = fc.array(fc.tuple(fc.noBias(fc.nat(bytes.length - 1)), byte), { minLength: 1, maxLength: 3 });
  const property = fc.property(edits, (changes) => {
    const damaged = bytes.slice();
    for (const [at, value] of changes) damaged[at] = value;
    try {
      expect(parseNl(damaged, { file: "m.nl" }).model).toBeInstanceOf(Model);
    } catch (error) {
      expect(error).toMatchObject({ name: "InputError", message: expect.stringMatching(/^m\.nl[^\n]+$/) });
    }
  });
  fc.assert(property, { seed: 3, numRuns: 3000 });
});

test("AMPL's own binary files hold the same models as its text files", ({ skip }) => {
  skip(!process.env.NADIR_DATA, "NADIR_DATA is not set");
  const folder = `${process.env.NADIR_DATA}/nl`;
  for (const name of readdirSync(`${folder}/binary`)) {
    const [text, binary] = ["", "binary/"].map(
      (form) => parseNl(readFileSync(`${folder}/${form}${name}`)).model,
    );
    // AMPL writes a negative zero as 0 in text.
    expect(boundsOf(binary).join()).toBe(boundsOf(text).join());
    expect(valuesOf(binary)).toEqual(valuesOf(text));
  }
});
