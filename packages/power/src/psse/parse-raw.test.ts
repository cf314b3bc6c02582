import { describe, expect, it } from "vitest";
import { TRIANGLE_SECTIONS, triangleRaw } from "../testing/triangle-case.ts";
import { parseRaw } from "./parse-raw.ts";

const read = (changes) => parseRaw(triangleRaw(changes), { file: "t.raw" });
const transformer = (lines) => read({ transformer: lines }).branches[3];

describe("parseRaw", () => {
  it("reads names, machine data and the defaults of short records", () => {
    const grid = read();
    expect(grid).toMatchObject({
      name: "Triangle",
      baseMva: 100,
      frequency: 50,
      areas: [{ number: 1, name: "Island" }],
    });
    expect(grid.buses[0]).toMatchObject({
      name: "North, 1/A",
      type: "reference",
      voltage: 1,
      voltageLimits: { min: 0.9, max: 1.1 },
    });
    expect(grid.generators[0]).toMatchObject({
      machineBaseMva: 120,
      sourceImpedance: { reactance: 0.2 },
      regulatedBus: 1,
      mwLimits: { min: 0, max: 150 },
    });
  });

  it("reads blanks, empty fields, either quote mark and Fortran exponents", () => {
    const [load] = read({ load: ['3.0 "a " ,,,, 1.5D1\t-2 1 2 3 -4 / note'] }).loads;
    expect(load).toEqual({
      bus: 3,
      id: "A",
      inService: true,
      mw: 15,
      mvar: -2,
      constantCurrent: { mw: 1, mvar: 2 },
      constantImpedance: { mw: 3, mvar: 4 },
    });
  });

  it("reads shunts of every kind, and a zero rating as no limit", () => {
    const grid = read({
      fixedShunt: ["2,'1',0,5,-10"],
      switchedShunt: ["3,1,0,1,1.04,1.02,0,100,'',32,4,8"],
      branch: ["1,-2,'1',0,0.1,0.2,0,5,6,0.01,0.02,0.03,0.04"],
    });
    expect(grid.shunts).toMatchObject([
      { inService: false, conductance: 0.05, susceptance: -0.1 },
      { switched: true, susceptance: 0.32 },
    ]);
    expect(grid.branches[0]).toMatchObject({
      to: 2,
      ratings: { normal: Infinity, emergency: 6 },
      fromShunt: { susceptance: 0.02 },
      toShunt: { conductance: 0.03 },
    });
  });

  // One 50 MVA, 132/66 kV transformer on taps 144.9/65.55 kV, with Z = 0.006 + j0.08 on its own base.
  it.each([
    ["1,1", "0.012,0.16,50", "1.05,132", "0.95,66"],
    ["2,2", "0.006,0.08,50", "144.9,132", "65.55,66"],
    ["3,3", `300000,${Math.hypot(0.006, 0.08)},50`, `${144.9 / 132},132`, `${65.55 / 66},66`],
  ])("gives the same transformer for CW,CZ = %s", (codes, impedance, primary, secondary) => {
    const branch = transformer([`1,3,0,'T',${codes}`, impedance, `${primary},30`, secondary]);
    expect(branch.ratio).toBeCloseTo(1.05 / 0.95, 12);
    expect(branch.shift).toBeCloseTo(Math.PI / 6, 12);
    expect(branch.resistance).toBeCloseTo(0.012 * 0.95 ** 2, 12);
    expect(branch.reactance).toBeCloseTo(0.16 * 0.95 ** 2, 12);
  });

  it("turns no-load loss and exciting current into an admittance", () => {
    const { fromShunt } = transformer(["1,3,0,'T',1,1,2,300000,0.01", "0,0.1,50", "1,69", "1"]);
    expect(fromShunt.conductance).toBeCloseTo(0.003 * 4, 12);
    expect(fromShunt.susceptance).toBeCloseTo(-0.004 * 4, 12);
  });

  it("warns once for each kind that it leaves out", () => {
    const warnings = [];
    parseRaw(triangleRaw({ facts: ["'A',1,0,1", "'B',2,0,1", "'C',2,0,0"] }), {
      onWarning: (text) => warnings.push(text),
    });
    expect(warnings).toEqual([expect.stringMatching(/^FACTS devices are left out \(line \d+ and 1 more\)$/)]);
  });

  it.each([
    [{ load: ["9,'1'"] }, "t.raw, line 8: bus 9 is not in the bus data"],
    [{ load: ["3,'1',1,1,1,0x10"] }, 'PL (field 6) must be a number, not "0x10"'],
    [{ load: ["3,'1,1"] }, "a quote is never closed"],
    [{ branch: ["1,2,'1',0"] }, "X (field 5) is missing"],
    [{ branch: [...TRIANGLE_SECTIONS.branch, "2,1,'1',0,1"] }, "branch 2-1 circuit 1 appears twice"],
    [{ transformer: ["1,2,3,'1'", "0,1", "1", "1", "1"] }, "three-winding transformers are not supported"],
    [{ twoTerminal: ["'DC',1", "1", "2"] }, "two-terminal DC lines are not supported"],
  ])("refuses %j", (changes, message) => {
    expect(() => read(changes)).toThrow(message);
  });

  it("refuses other versions by number", () => {
    expect(() => parseRaw(triangleRaw().replace("33", "35"))).toThrow("version 35 is not supported");
  });
});
