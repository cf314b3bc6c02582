import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { fileURLToPath } from "node:url";
import { chromiumPath } from "@nadir/chromium";
import { chromium } from "playwright-core";
import { preview } from "vite";

/** The built page, served on loopback from a subfolder, and a browser. `faults` gathers what must never happen. */
export async function openSite() {
  const root = fileURLToPath(new URL("../..", import.meta.url));
  const [server, browser] = await Promise.all([
    preview({
      root,
      configFile: false,
      appType: "mpa",
      base: "/some/folder/",
      preview: { host: "127.0.0.1", port: 0 },
    }),
    chromium.launch({ executablePath: chromiumPath, args: ["--disable-quic"] }),
  ]);
  const address = server.resolvedUrls.local[0];
  const requests: string[] = [];
  const faults: string[] = [];
  const open = async (options = {}) => {
    const page = await browser.newPage(options);
    page.context().on("request", (request) => requests.push(request.url()));
    await page.context().route(
      (url) => url.origin !== new URL(address).origin,
      (route) => route.abort(),
    );
    page.on("pageerror", (error) => faults.push(error.message));
    // The browser reports here whatever the content security policy stops.
    page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
    page.on("dialog", (dialog) => {
      faults.push(`a dialog opened: ${dialog.message()}`);
      return dialog.dismiss();
    });
    await page.goto(address);
    return page;
  };
  const close = async () => {
    await browser.close();
    await server.close();
  };
  return { address, requests, faults, open, close };
}

export function islandFile(ending: string): Buffer {
  return readFileSync(createRequire(import.meta.url).resolve(`@nadir/examples/island/island.${ending}`));
}
