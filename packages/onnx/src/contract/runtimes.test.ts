import { chromiumPath } from "@nadir/chromium";
import { createReducedSpace } from "@nadir/nn";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { relativeError } from "../testing/models.ts";
import { differentiate, expand, refusal, solve } from "./testing/contract-calls.ts";
import { contractNetworks } from "./testing/contract-networks.ts";
import { openBrowser } from "./testing/open-browser.ts";

function expectRefusal(error, words) {
  expect(error).toEqual({ name: "RuntimeUnavailableError", message: expect.stringContaining(words) });
  expect(error.message).not.toContain("\n");
}

/** `call` runs one of the contract's calls where the runtime is. The reference loads no runtime. */
function contract(call, options, { runtime, precisions }) {
  const cases = Object.keys(contractNetworks).flatMap((network) =>
    precisions.map((precision) => [network, precision]),
  );
  test.each(cases)("differentiates the %s network in %s", async (network, precision) => {
    const expected = await expand(createReducedSpace(contractNetworks[network]()));
    const actual = await call("differentiate", {
      ...options,
      network,
      precision: precision === precisions[0] ? undefined : precision,
    });
    expect(actual).toMatchObject({ runtime, precision });
    const tolerance = precision === "float64" ? 1e-13 : 2e-6;
    expect(relativeError(actual.value, expected.value)).toBeLessThan(1e-14);
    expect(relativeError(actual.gradient, expected.gradient)).toBeLessThan(1e-14);
    expect(relativeError(actual.jacobian, expected.jacobian)).toBeLessThan(tolerance);
    expect(relativeError(actual.hessian, expected.hessian)).toBeLessThan(tolerance);
  });

  test("solves a model to its known optimum", async () => {
    const { status, point, gap } = await call("solve", options);
    expect(status).toBe("optimal");
    expect(point).toEqual([expect.closeTo(0.25, 6), expect.closeTo(0.5, 6)]);
    expect(gap).toBeLessThan(1e-7);
  });

  // No system has both DirectML and Core ML.
  test.each(["abacus", process.platform === "darwin" ? "dml" : "coreml"])(
    "refuses the missing device %s",
    async (device) => {
      expectRefusal(await call("refusal", { ...options, device }), `"${device}"`);
    },
  );
}

const inNode = (name, options) => ({ differentiate, refusal, solve })[name](options);
const both = ["float64", "float32"];

describe("onnxruntime-node", () => {
  contract(inNode, { device: "CPUExecutionProvider" }, { runtime: "onnxruntime-node", precisions: both });
});

describe("onnxruntime-web in Node", () => {
  const runtime = "onnxruntime-web";
  contract(inNode, { runtime }, { runtime, precisions: both });

  test("is chosen by the device wasm", async () => {
    expect(await differentiate({ network: "affine", device: "wasm" })).toMatchObject({ runtime });
  });
});

test("Chromium is installed", ({ skip }) => {
  skip(!chromiumPath && !process.env.CI, "the browser tests need chromium on the PATH");
  expect(chromiumPath).toBeDefined();
});

describe.skipIf(!chromiumPath)("onnxruntime-web in Chromium", () => {
  const runtime = "onnxruntime-web";
  let browser: Awaited<ReturnType<typeof openBrowser>>;
  let inPage: Awaited<ReturnType<typeof browser.open>>;
  const call = (name, options) => inPage(name, options);
  beforeAll(async () => {
    browser = await openBrowser(chromiumPath);
    inPage = await browser.open();
  }, 60_000);
  afterAll(() => browser?.close(), 60_000);

  describe("wasm", () => contract(call, {}, { runtime, precisions: both }));

  describe("WebGPU", () => {
    const device = "WebGPU";
    contract(call, { device }, { runtime, precisions: ["float32"] });

    test("runs shaders, which wasm does not", async () => {
      const before = await call("dispatches");
      await call("differentiate", { network: "primitives" });
      expect(await call("dispatches")).toBe(before);
      await call("differentiate", { network: "primitives", device });
      expect(await call("dispatches")).toBeGreaterThan(before + 20);
    });

    test("refuses float64 derivatives", async () => {
      expectRefusal(await call("refusal", { device, precision: "float64" }), "float32 only");
    });

    test("is refused in a browser with no adapter", async () => {
      const withoutAdapter = await browser.open("void (navigator.gpu.requestAdapter = async () => null)");
      expectRefusal(await withoutAdapter("refusal", { device }), '"webgpu"');
    });
  });

  test("loads nothing from another host", () => {
    expect(browser.foreignRequests).toEqual([]);
  });
});
