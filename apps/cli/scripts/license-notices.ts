import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import type { Plugin } from "rolldown";

const PACKAGE_FOLDER = /^[^\0]*[\\/]node_modules[\\/](@[^\\/]+[\\/])?[^\\/]+/;

/** Writes the licenses of the libraries whose code is in the bundle. */
export function licenseNotices(fileName: string): Plugin {
  return {
    name: "license-notices",
    generateBundle(_options, bundle) {
      const modules = Object.values(bundle).flatMap((file) => (file.type === "chunk" ? file.moduleIds : []));
      const folders = new Set(modules.flatMap((path) => PACKAGE_FOLDER.exec(path)?.[0] ?? []));
      const source = [...folders].map(notice).sort().join("\n\n\n");
      this.emitFile({ type: "asset", fileName, source: `${source}\n` });
    },
  };
}

function notice(folder: string): string {
  const read = (file: string): string => readFileSync(join(folder, file), "utf8").trim();
  const { name, version, license = "see below", repository } = JSON.parse(read("package.json"));
  const texts = readdirSync(folder).filter((file) => /^(licen[cs]e|notice)/i.test(file));
  const body = texts.map(read).join("\n\n") || `Its license text is in ${repository?.url ?? repository}`;
  return `== ${name} ${version} (${license}) ==\n\n${body}`;
}
