import { fileURLToPath } from "node:url";

const pathOf = (extension: string) =>
  fileURLToPath(new URL(`../island/island.${extension}`, import.meta.url));

/** Absolute paths of the island example's files. */
export const island = {
  raw: pathOf("raw"),
  rop: pathOf("rop"),
  inl: pathOf("inl"),
  con: pathOf("con"),
  dyr: pathOf("dyr"),
  onnx: pathOf("onnx"),
  simulations: fileURLToPath(new URL("../island/simulations.csv", import.meta.url)),
} as const;
