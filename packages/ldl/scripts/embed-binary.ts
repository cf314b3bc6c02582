// Compiles assembly/ and embeds the bytes in a module, so that users need no WebAssembly loader.
import { mkdir, writeFile } from "node:fs/promises";
import { fileURLToPath } from "node:url";
import { main as compile } from "assemblyscript/asc";

const root = new URL("..", import.meta.url);
const flags = "-O3 --enable simd --runtime stub --noAssert --disableWarning 112".split(" ");

let base64 = "";
const { error } = await compile(
  ["assembly/index.ts", "--baseDir", fileURLToPath(root), "--outFile", "ldl.wasm", ...flags],
  {
    stderr: process.stderr,
    writeFile: (_name, contents) => {
      base64 = Buffer.from(contents).toString("base64");
    },
  },
);
if (error) throw error;

await mkdir(new URL("src/generated", root), { recursive: true });
await writeFile(new URL("src/generated/binary.ts", root), `export const binary: string = "${base64}";\n`);
