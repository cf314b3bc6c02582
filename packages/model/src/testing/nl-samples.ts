/** A record: its key or "", then integers, reals in brackets, and names. */
export type NlRecord = readonly [string, ...(number | readonly [number] | string)[]];

interface Counts {
  variables: number;
  rows?: number;
  objectives?: number;
  definitions?: number;
  nonzeros?: string;
}

function header(form: string, counts: Counts, arithmetic: number): string {
  const { variables, rows = 0, objectives = 1, definitions = 0, nonzeros = "0 0" } = counts;
  const sizes = `${variables} ${rows} ${objectives} 0 0`;
  const lines = [
    "0 0",
    "0 0",
    "0 0 0",
    `0 0 ${arithmetic} 1`,
    "0 0 0 0 0",
    nonzeros,
    "0 0",
    `${definitions} 0 0 0 0`,
  ];
  return `${form}3 1 1 0\t# problem sample\n ${[sizes, ...lines].join("\n ")}\n`;
}

export function textNl(counts: Counts, records: readonly NlRecord[]): string {
  const line = ([key, ...fields]: NlRecord) => `${key}${/\d/.test(key) ? " " : ""}${fields.join(" ")}\n`;
  return header("g", counts, 0) + records.map(line).join("");
}

export function binaryNl(counts: Counts, records: readonly NlRecord[], isLittleEndian: boolean): Uint8Array {
  const ascii = (text: string) => [...new TextEncoder().encode(text)];
  const ordered = ({ buffer }: { buffer: ArrayBuffer }) =>
    isLittleEndian ? [...new Uint8Array(buffer)] : [...new Uint8Array(buffer)].reverse();
  const body = records.flatMap(([key, ...fields]) => [
    ...ascii(key),
    ...fields.flatMap((field) => {
      if (typeof field === "string") return [...ordered(Int32Array.of(field.length)), ...ascii(field)];
      if (typeof field === "object") return ordered(Float64Array.from(field));
      return ordered(key === "s" ? Int16Array.of(field) : Int32Array.of(field));
    }),
  ]);
  return Uint8Array.from([...ascii(header("b", counts, isLittleEndian ? 1 : 2)), ...body]);
}

const group = (...records: NlRecord[]) => records;

/** Maximize 10 − (x − 3)² − 2d with d = y² + 0.5x, subject to 1 ≤ d + y ≤ 9, x ≤ 2 and y ≥ −5. */
export const SAMPLE: [Counts, NlRecord[]] = [
  { variables: 2, rows: 1, definitions: 1, nonzeros: "2 2" },
  [
    ...group(["S", 4, 1, "ipopt_zU_in"], ["", 0, [1.5]], ["S", 1, 1, "priority"], ["", 0, 7]),
    ...group(["V", 2, 1, 0], ["", 0, [0.5]], ["o", 77], ["v", 1]),
    ...group(["C", 0], ["v", 2]),
    ...group(["O", 0, 1], ["o", 54], ["", 3], ["s", 10], ["o", 16], ["o", 5], ["o", 1], ["v", 0], ["l", 3]),
    ...group(["n", [2]], ["o", 2], ["n", [-2]], ["v", 2]),
    ...group(["d", 1], ["", 0, [-0.25]], ["x", 2], ["", 0, [1]], ["", 1, [2]]),
    ...group(["r"], ["0", [1], [9]], ["b"], ["1", [2]], ["2", [-5]], ["k", 1], ["", 1]),
    ...group(["J", 0, 2], ["", 0, [0]], ["", 1, [1]], ["G", 0, 2], ["", 0, [0]], ["", 1, [0]]),
  ],
];
