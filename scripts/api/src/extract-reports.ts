import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { CompilerState, Extractor, ExtractorConfig, ExtractorLogLevel } from "@microsoft/api-extractor";
import type { PublishedPackage } from "./published-packages.ts";

export interface ApiReport {
  /** The signatures, without comments, and the names that each subpath exports. */
  readonly text: string;
  /** What a public API must not have, a line each. */
  readonly faults: readonly string[];
}

/** Reads the built declarations of all packages in one compilation, and gives their reports in order. */
export function extractReports(packages: readonly PublishedPackage[]): ApiReport[] {
  const scratch = mkdtempSync(join(tmpdir(), "nadir-api-"));
  try {
    const configs = packages.map((published, at) => configure(published, join(scratch, String(at))));
    const additionalEntryPoints = configs.map((config) => config.mainEntryPointFilePath);
    const compilerState = CompilerState.create(configs[0], { additionalEntryPoints });
    return configs.map((config) => extract(config, compilerState));
  } finally {
    rmSync(scratch, { recursive: true });
  }
}

function configure({ folder, subpaths }: PublishedPackage, scratch: string): ExtractorConfig {
  // API Extractor takes one entry point, so each subpath becomes a namespace of it.
  const entry = join(scratch, "entry.d.ts");
  const namespaces = Object.entries(subpaths).map(([subpath, types]) => {
    const name = subpath === "." ? "index" : subpath.slice("./".length).replace(/\W/g, "_");
    return `export * as ${name} from ${JSON.stringify(types.replace(/\.d\.ts$/, ".js"))};\n`;
  });
  mkdirSync(scratch);
  writeFileSync(entry, namespaces.join(""));
  const compilerOptions = { module: "preserve", target: "es2023", skipDefaultLibCheck: true, types: [] };
  const warning = { logLevel: ExtractorLogLevel.Warning, addToApiReportFile: false };
  return ExtractorConfig.prepare({
    configObjectFullPath: undefined,
    packageJsonFullPath: join(folder, "package.json"),
    configObject: {
      projectFolder: folder,
      mainEntryPointFilePath: entry,
      compiler: { overrideTsconfig: { compilerOptions, files: [entry] } },
      newlineKind: "lf",
      apiReport: {
        enabled: true,
        reportFileName: "report",
        reportVariants: ["public"],
        reportFolder: scratch,
        reportTempFolder: scratch,
      },
      tsdocMetadata: { enabled: false },
      messages: {
        compilerMessageReporting: { default: warning },
        extractorMessageReporting: { "ae-forgotten-export": warning },
      },
    },
  });
}

function extract(config: ExtractorConfig, compilerState: CompilerState): ApiReport {
  const faults: string[] = [];
  const unexported: string[] = [];
  Extractor.invoke(config, {
    localBuild: true,
    compilerState,
    messageCallback(message) {
      message.handled = true;
      if (message.messageId === "ae-forgotten-export") unexported.push(message.text.split('"')[1]);
      else if (message.messageId.startsWith("TS")) faults.push(message.formatMessageWithLocation(undefined));
    },
  });
  const raw = readFileSync(join(config.reportFolder, config.reportConfigs[0].fileName), "utf8");
  const code = raw.slice(raw.indexOf("```ts") + "```ts".length, raw.lastIndexOf("```"));
  const text = normalize(code);

  // A type that only an @alpha member uses is not in the text, and need not be exported.
  for (const name of unexported)
    if (new RegExp(`\\b${name}\\b`).test(text)) faults.push(`${name} is in a signature, but is not exported`);
  for (const [, name] of code.matchAll(/^\/\/ @public \(undocumented\)\n(?:export |abstract )*\w+ (\w+)/gm))
    faults.push(`${name} has no doc comment`);
  for (const [line] of text.matchAll(/^import .*\/internal\b.*/gm)) faults.push(`${line} is not public`);
  return { text, faults };
}

/** Drops what may change while the API stays the same: comments, the kind of an import, the order of exports. */
function normalize(code: string): string {
  const sorted = (list: string) => list.split(",").sort().join(",");
  const text = code
    .replace(/^ *\/\/.*\n/gm, "")
    .replace(/^import type /gm, "import ")
    .replace(/(?<=^ +export \{)[^}]*(?=\n +\})/gm, sorted);
  return `${text.trim()}\n`;
}
