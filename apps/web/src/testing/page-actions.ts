import { readFile } from "node:fs/promises";

export const file = (name, content) => ({
  name,
  mimeType: "application/octet-stream",
  buffer: Buffer.from(content),
});

export const button = (page, name) => page.getByRole("button", { name, exact: true });

export const upload = (page, files) => page.getByLabel("Choose files").setInputFiles(files);

export async function drop(page, { name, buffer }) {
  const dataTransfer = await page.evaluateHandle(
    ([name, bytes]) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([Uint8Array.from(bytes)], name));
      return transfer;
    },
    [name, [...buffer]],
  );
  await page.dispatchEvent("h1", "drop", { dataTransfer });
}

/** Waits until nothing runs, and gives the status line. */
export async function settle(page) {
  await page.locator('#results:not([data-status="running"], [data-status="idle"])').waitFor();
  return page.getByRole("status").textContent();
}

export async function solve(page) {
  await button(page, "Solve").click();
  return settle(page);
}

export async function download(page, format, press = () => button(page, `Download ${format}`).click()) {
  const [saved] = await Promise.all([page.waitForEvent("download"), press()]);
  return readFile(await saved.path(), "utf8");
}

/** Presses Cancel from within the page as soon as `selector` holds `text`, so that no stage is too short to hit. */
export function cancelAt(page, selector, text) {
  return page.evaluate(
    ([selector, text]) => {
      const observer = new MutationObserver(() => {
        if (!document.querySelector(selector)?.textContent.includes(text)) return;
        observer.disconnect();
        [...document.querySelectorAll("button")].find(({ textContent }) => textContent === "Cancel").click();
      });
      observer.observe(document.body, { subtree: true, childList: true, characterData: true });
    },
    [selector, text],
  );
}
