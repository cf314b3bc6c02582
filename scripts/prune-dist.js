// Removes from the current package's dist/ what no longer has a source, which tsc leaves behind.
import { existsSync, readdirSync, rmSync } from "node:fs";
import { join } from "node:path";

for (const path of readdirSync("dist", { recursive: true, encoding: "utf8" })) {
  const source = join("src", path.replace(/\.(js|js\.map|d\.ts)$/, ".ts"));
  if (!existsSync(source)) rmSync(join("dist", path), { recursive: true, force: true });
}
