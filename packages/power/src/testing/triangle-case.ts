/** Three buses in a ring: a cheap unit at bus 1, two dearer ones at bus 2, and 100 MW of load at bus 3. */
export const TRIANGLE_SECTIONS = {
  bus: ["1,'North, 1/A',138,3", "2,'East',138,2", "3,'South',69,1"],
  load: ["3,'1',1,1,1,100,20"],
  fixedShunt: [] as string[],
  generator: [
    "1,'1',0,0,90,-90,1,0,120,0,0.2,0,0,1,1,100,150,0",
    "2,'1',0,0,90,-90,1,0,100,0,0.2,0,0,1,1,100,80,0",
    "2,'B',0,0,90,-90,1,0,100,0,0.2,0,0,1,1,100,80,0",
  ],
  branch: ["1,2,'1',0,0.05,0,200,200,200", "1,3,'1',0,0.05,0,200,200,200", "2,3,'1',0,0.05,0,200,200,200"],
  transformer: [] as string[],
  area: ["1,0,0,1,'Island'"],
  twoTerminal: [] as string[],
  vsc: [] as string[],
  correction: [] as string[],
  multiTerminal: [] as string[],
  multiSection: [] as string[],
  zone: [] as string[],
  transfer: [] as string[],
  owner: [] as string[],
  facts: [] as string[],
  switchedShunt: [] as string[],
};

export function triangleRaw(changes: Partial<typeof TRIANGLE_SECTIONS> = {}): string {
  const sections = Object.values({ ...TRIANGLE_SECTIONS, ...changes }).flatMap((lines) => [
    ...lines,
    "0 / END",
  ]);
  return ["0, 100, 33, 0, 0, 50 / comment", "Triangle", "", ...sections, "Q", ""].join("\n");
}

/** Costs of 10, 20 and 30 $/MWh. */
export const TRIANGLE_ROP = `0\n0\n0\n0\n0
1,1,1,1\n2,1,1,2\n2,B,1,3\n0
1,150,0,1,2,1,1\n2,80,0,1,2,1,2\n3,80,0,1.5,2,1,2\n0\n0\n0\n0
1,LINEAR 1,2\n0,0\n150,1500
2,'Shared curve',2\n0,0\n80,1600\n0\n0\n0\n`;

export const TRIANGLE_INL = "1,1,4,1.5,0,1,0\n2,1,4,0.8,0,1,0\n2,B,4,0.8,0,3,0\n0\n";

export const TRIANGLE_CON = "CONTINGENCY G1\nREMOVE UNIT 1 FROM BUS 1\nEND\nEND\n";

export function triangleFiles({
  raw = triangleRaw(),
  rop = TRIANGLE_ROP,
  inl = TRIANGLE_INL,
  con = TRIANGLE_CON,
} = {}) {
  return {
    raw: { file: "t.raw", content: raw },
    rop: { file: "t.rop", content: rop },
    inl: { file: "t.inl", content: inl },
    con: { file: "t.con", content: con },
  };
}
