import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { chromiumPath } from "@nadir/chromium";
import { parseOnnx } from "@nadir/onnx";
import { writeOnnx } from "@nadir/onnx/node";
import { formatMatpower, parseCase } from "@nadir/power";
import { afterAll, afterEach, beforeAll, describe, expect, test } from "vitest";
import { islandFile, openSite } from "./testing/open-site.ts";
import { button, cancelAt, download, drop, file, settle, solve, upload } from "./testing/page-actions.ts";

const data = process.env.NADIR_DATA;
const island = (...endings) => endings.map((ending) => file(`mine.${ending}`, islandFile(ending)));

test("Chromium is installed", ({ skip }) => {
  skip(!chromiumPath && !process.env.CI, "the page's tests need chromium on the PATH");
  expect(chromiumPath).toBeDefined();
});

// One page serves all tests, as it does a user, so each also shows that the one before left nothing behind.
describe.skipIf(!chromiumPath)("the built page", () => {
  let site: Awaited<ReturnType<typeof openSite>>;
  let page: Awaited<ReturnType<typeof site.open>>;
  let exampleCost: number;
  const cost = async () => JSON.parse(await download(page, "JSON")).objective;
  const problemOf = (role) => page.locator(`[data-role="${role}"]`).getByRole("alert").textContent();
  const expectNoResults = async () =>
    expect(await page.locator("#results figure, #results table").count()).toBe(0);
  const overflow = () =>
    page.evaluate(async () => {
      await new Promise((resolve) => requestAnimationFrame(() => requestAnimationFrame(resolve)));
      return document.documentElement.scrollWidth - document.documentElement.clientWidth;
    });
  const startOver = async (files) => {
    await upload(page, file("other.m", ""));
    await button(page, "Remove all").click();
    await upload(page, files);
  };

  beforeAll(async () => {
    site = await openSite();
    page = await site.open({ viewport: { width: 375, height: 700 } });
    await settle(page);
    exampleCost = await cost();
  });
  afterAll(() => site?.close());
  afterEach(async () => {
    expect(site.faults.splice(0)).toEqual([]);
    expect(await overflow()).toBe(0);
  });

  test("opens on the example, solved, with every figure", async () => {
    expect(await settle(page)).toMatch(/^Solved/);
    expect(await page.locator("#results figure").count()).toBe(7);
    expect(await page.locator(".convergence polyline").first().getAttribute("points")).toMatch(
      /^([\d.,]+ ){9}/,
    );
  });

  test("works by keyboard alone, and shows where the focus is", async () => {
    const tabTo = async (target) => {
      for (let presses = 0; presses < 60; presses++) {
        await page.keyboard.press("Tab");
        if (await target.evaluate((element) => element === document.activeElement)) break;
      }
      const outline = await target.evaluate(
        (element) => getComputedStyle(element.closest("label") ?? element).outlineStyle,
      );
      expect(outline).toBe("solid");
    };
    // Listening first: a chooser that opens before the browser has been told to report it is missed.
    const choosing = page.waitForEvent("filechooser");
    await tabTo(page.getByLabel("Choose files"));
    await page.keyboard.press("Space");
    await (await choosing).setFiles(island("raw", "rop", "inl", "con", "onnx"));
    await tabTo(page.getByLabel("Frequency floor"));
    await page.keyboard.type("high\n");
    expect(await page.getByLabel("Frequency floor").getAttribute("aria-invalid")).toBe("true");
    await page.keyboard.press("ControlOrMeta+a");
    await page.keyboard.type("59.4");
    await tabTo(page.getByLabel("Formulation"));
    await page.keyboard.press("ArrowDown");
    expect(await page.getByLabel("Formulation").inputValue()).toBe("reduced-space");
    await tabTo(button(page, "Solve"));
    await page.keyboard.press("Enter");
    await settle(page);
    await tabTo(button(page, "Download JSON"));
    const { objective } = JSON.parse(await download(page, "JSON", () => page.keyboard.press("Enter")));
    expect(objective / exampleCost).toBeCloseTo(1, 5);
  });

  test("removes the results when a setting changes", async () => {
    await page.getByLabel("Formulation").selectOption("gray-box");
    await expectNoResults();
    expect(await button(page, "Download CSV").count()).toBe(0);
  });

  test("names a broken file beside its place", async () => {
    const lines = islandFile("raw").toString().split("\n");
    await startOver(file("mine.raw", lines.with(5, lines[5].replace("138", "high")).join("\n")));
    await solve(page);
    expect(await problemOf("grid")).toMatch(/^mine\.raw, line 6.*high/);
    await upload(page, [...island("raw", "rop", "con"), file("mine.inl", "9999,1,4,1,0,1,0\n0\n")]);
    await solve(page);
    expect(await problemOf("inl")).toMatch(/^mine\.inl, line 1.*9999/);
    await upload(page, [...island("inl"), file("cut.onnx", islandFile("onnx").subarray(0, 5000))]);
    await solve(page);
    expect(await problemOf("network")).toMatch(/^cut\.onnx.*truncated/);
    await expectNoResults();
  });

  test("takes dropped files one at a time, with a network's external data", async ({ onTestFinished }) => {
    const folder = mkdtempSync(join(tmpdir(), "nadir-web-"));
    onTestFinished(() => rmSync(folder, { recursive: true }));
    await writeOnnx(join(folder, "net.onnx"), parseOnnx(islandFile("onnx")), { externalData: true });
    const [network, weights] = ["net.onnx", "net.onnx.data"].map((name) =>
      file(name, readFileSync(join(folder, name))),
    );
    await startOver(network);
    for (const part of island("con", "inl", "raw", "rop")) await drop(page, part);
    await solve(page);
    expect(await problemOf("network")).toContain("weights in net.onnx.data");
    await drop(page, weights);
    await solve(page);
    expect((await cost()) / exampleCost).toBeCloseTo(1, 5);
  });

  test("keeps a bus's name as text in the page and the CSV", async () => {
    const markup = "<img src=x onerror=alert(1)>";
    const raw = islandFile("raw")
      .toString()
      .replaceAll("Cinder Point", markup)
      .replaceAll("Port Averly", "=1+1");
    await startOver([file(`${markup}.raw`, raw), ...island("rop", "inl", "con", "onnx", "dyr")]);
    await solve(page);
    const text = await page.locator("#results").textContent();
    expect(text).toContain(markup);
    expect(text).toContain("=1+1");
    expect(await page.locator("main img").count()).toBe(0);
    const csv = await download(page, "CSV");
    expect(csv).toContain(markup);
    expect(csv).toContain("'=1+1");
    expect(csv).not.toMatch(/(^|,)"?=/m);
  });

  test.each([
    ["reading", "[role=status]", "Reading"],
    ["solving", ".legend", "e-"],
    ["simulating", "[role=status]", "Simulating"],
  ])("cancels while %s", async (_, selector, text) => {
    // Also clears the last run's plot.
    await page.getByLabel("Formulation").selectOption("reduced-space");
    await cancelAt(page, selector, text);
    expect(await solve(page)).toMatch(/^Cancelled/);
    // Chromium gives a busy worker two seconds before it ends it by force.
    await expect.poll(() => page.workers().length, { timeout: 20_000 }).toBe(0);
    await expectNoResults();
  });

  test("refines after a cancelled run, and only with a .dyr file", async () => {
    // A floor that the cheapest dispatch holds anyway ends refining after two rounds.
    await page.getByLabel("Frequency floor").fill("59");
    await page.getByLabel("Refine by simulation").check();
    expect(await solve(page)).toMatch(/^Solved/);
    const { simulated, refinement } = JSON.parse(await download(page, "JSON"));
    expect(refinement.verdict).toBe("slack");
    expect(simulated).toMatchObject({ holds: true, minFrequency: 59 });
    await button(page, "Remove mine.dyr").click();
    expect(await page.getByLabel("Refine by simulation").isDisabled()).toBe(true);
    expect(await page.getByLabel("Refine by simulation").isChecked()).toBe(false);
  });

  test("starts a lone .m file as an OPF, and shows any outage of its N-1", async () => {
    const { grid } = parseCase(
      { raw: { file: "a.raw", content: islandFile("raw") } },
      { costs: { file: "a.rop", content: islandFile("rop") } },
    );
    await startOver(file("mine.m", formatMatpower(grid)));
    expect(await solve(page)).toMatch(/^Solved/);
    const plain = JSON.parse(await download(page, "JSON"));
    expect(plain).toMatchObject({ form: "acp", coverage: { covered: 0 } });
    expect(await page.locator("#results figcaption strong").allTextContents()).toContain("Prices");
    expect(await page.getByLabel("Outage shown").count()).toBe(0);

    await page.getByLabel("Outages", { exact: true }).selectOption("n-1");
    await page.getByLabel("Best effort").check();
    await cancelAt(page, ".rounds", "outages checked");
    expect(await solve(page)).toMatch(/^Cancelled/);
    expect(await solve(page)).toMatch(/^Solved/);
    const { outages } = JSON.parse(await download(page, "JSON")).afterOutages;
    const menu = page.getByLabel("Outage shown");
    expect(await menu.locator("option").count()).toBe(outages.length + 2);
    await menu.selectOption({ index: outages.length + 1 });
    const [name] = (await menu.locator("option").last().textContent()).split(":");
    const { loading } = outages.find(({ contingency }) => contingency === name);
    await expect
      .poll(() => page.locator(".state figcaption").first().textContent())
      .toContain(
        `after ${name}, in percent of its emergency rating. The highest is ${Math.round(100 * loading)}%`,
      );
    await page.getByLabel("Outages", { exact: true }).selectOption("auto");
    await page.getByLabel("Best effort").uncheck();
  });

  test("gives Ipopt's objective for Hawaii with the 578k network", async ({ skip }) => {
    skip(!data, "NADIR_DATA is not set");
    const path = (name) => join(data, "hawaii37", name);
    const { withSurrogate } = JSON.parse(readFileSync(path("reference.json"), "utf8"));
    const reference = withSurrogate.find(({ surrogate }) => surrogate.endsWith("tanh-578k.onnx"));
    await startOver(
      [reference.surrogate, ...["raw", "rop", "inl", "con"].map((ending) => `hawaii37.${ending}`)].map(path),
    );
    await page.getByLabel("Frequency floor").fill(String(reference.minFrequency));
    await page.getByLabel("Formulation").selectOption("gray-box");
    await page.getByLabel("Post-outage limits").setChecked(reference.postOutageLimits === "on");
    expect(await solve(page)).toMatch(/^Solved/);
    expect(Math.abs((await cost()) / reference.objective - 1)).toBeLessThan(1e-5);
  });

  test("has asked for nothing outside its own folder, ONNX Runtime included", async () => {
    expect(site.requests.filter((url) => !url.startsWith(site.address) && !url.startsWith("blob:"))).toEqual(
      [],
    );
    expect(site.requests).toContainEqual(expect.stringMatching(/ort-wasm.*\.wasm$/));
    const policy = await page.locator('meta[http-equiv="Content-Security-Policy"]').getAttribute("content");
    expect(policy).toContain("default-src 'none'");
  });
});
