import { afterEach, expect, test, vi } from "vitest";
import { loadRuntime } from "./load-runtime.ts";

const uninstall = (name) =>
  vi.doMock(name, () => {
    throw new Error(`Cannot find package '${name}'`);
  });

afterEach(() => {
  vi.doUnmock("onnxruntime-node");
  vi.doUnmock("onnxruntime-web");
});

test("prefers the native runtime", async () => {
  expect((await loadRuntime()).name).toBe("onnxruntime-node");
});

test("falls back to the WebAssembly runtime", async () => {
  uninstall("onnxruntime-node");
  expect((await loadRuntime()).name).toBe("onnxruntime-web");
});

test("says what to install when there is neither", async () => {
  uninstall("onnxruntime-node");
  uninstall("onnxruntime-web");
  await expect(loadRuntime()).rejects.toThrow("install onnxruntime-node or onnxruntime-web");
});
