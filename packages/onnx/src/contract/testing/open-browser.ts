import { once } from "node:events";
import { readdirSync, readFileSync } from "node:fs";
import { createServer } from "node:http";
import { createRequire } from "node:module";
import type { AddressInfo } from "node:net";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";
import { chromium } from "playwright-core";

const flags = ["--disable-quic", "--enable-unsafe-webgpu", "--use-webgpu-adapter=swiftshader"];

/** The application that docs/devices.md describes, with a count of the shaders that it runs. */
const entry = `
  import { env } from "onnxruntime-web";
  import * as calls from "./contract-calls.ts";
  env.wasm.wasmPaths = "/ort/";
  let dispatches = 0;
  const pass = GPUComputePassEncoder.prototype;
  const dispatch = pass.dispatchWorkgroups;
  pass.dispatchWorkgroups = function (...counts) {
    dispatches++;
    return dispatch.apply(this, counts);
  };
  globalThis.calls = { ...calls, dispatches: () => dispatches };
`;

async function serve() {
  const { outputFiles } = await build({
    stdin: { contents: entry, resolveDir: dirname(fileURLToPath(import.meta.url)) },
    bundle: true,
    format: "esm",
    write: false,
  });
  const files = new Map<string, () => string | Uint8Array>([
    ["/", () => '<!doctype html><script type="module" src="/main.js"></script>'],
    ["/main.js", () => outputFiles[0].contents],
  ]);
  const runtimeFolder = dirname(createRequire(import.meta.url).resolve("onnxruntime-web"));
  for (const name of readdirSync(runtimeFolder))
    files.set(`/ort/${name}`, () => readFileSync(join(runtimeFolder, name)));
  const server = createServer(({ url = "" }, response) => {
    const read = files.get(url);
    const type = url.endsWith(".wasm")
      ? "application/wasm"
      : url.endsWith("js")
        ? "text/javascript"
        : "text/html";
    response.writeHead(read ? 200 : 404, { "content-type": type }).end(read?.());
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  return server;
}

/** The contract's calls in a page of Chromium. Requests to other hosts are stopped, and listed. */
export async function openBrowser(executablePath: string) {
  const [server, browser] = await Promise.all([serve(), chromium.launch({ executablePath, args: flags })]);
  const origin = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
  const foreignRequests: string[] = [];
  const open = async (setUp = "") => {
    const page = await browser.newPage();
    await page.route(
      (url) => url.origin !== origin,
      (route) => {
        foreignRequests.push(route.request().url());
        return route.abort();
      },
    );
    await page.goto(origin);
    await page.evaluate(setUp);
    return (name: string, options = {}) => page.evaluate(`calls.${name}(${JSON.stringify(options)})`);
  };
  const close = async () => {
    await browser.close();
    server.close();
  };
  return { open, foreignRequests, close };
}
