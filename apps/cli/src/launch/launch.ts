// The entry of the command's own process. It runs the bundle from the code that earlier runs compiled.
import { cacheFile, readCache, writeCache } from "./cache-file.ts";
import { ChunkLoader } from "./chunk-loader.ts";
import { engineFlags, setEngineFlags } from "./engine-flags.ts";

async function launch(commandLine: readonly string[]): Promise<void> {
  const flags = engineFlags(commandLine);
  if (flags) setEngineFlags(flags);
  // Cached code serves only under the flags that it was compiled with.
  const file = cacheFile(__dirname + flags, commandLine);
  const loader = new ChunkLoader(__dirname, readCache(file));
  const { main } = loader.load("./index.cjs") as typeof import("../index.ts");
  // This failure stands if the event loop empties before the command has ended.
  process.exitCode = 1;
  process.exitCode = await main(commandLine);
  // V8 compiles a function at its first call, so only a run that did its work has the code that the next one needs.
  if (file && loader.hasCompiled && process.exitCode === 0) await writeCache(file, loader.code());
}

void launch(process.argv.slice(2));
