import type { Precision } from "@nadir/nn";
import type { RuntimeName } from "./runtime.ts";
import { RuntimeUnavailableError } from "./runtime-error.ts";

const float32Devices = new Set(["webgpu", "webnn", "webgl", "coreml", "dml"]);

/** The name under which the JavaScript runtimes know a provider: "CUDAExecutionProvider" is "cuda". */
export function deviceName(device: string): string {
  const name = device
    .trim()
    .toLowerCase()
    .replace(/(?<=.)executionprovider$/, "");
  return name === "directml" ? "dml" : name;
}

export function runsOnHost(device: string): boolean {
  return device === "cpu" || device === "wasm";
}

export function hasFloat64(device: string): boolean {
  return runsOnHost(device) || device === "cuda";
}

/** The only runtime that has the device, if both do not. */
export function runtimeFor(device: string): RuntimeName | undefined {
  return device === "wasm" ? "onnxruntime-web" : undefined;
}

export function checkPrecision(device: string, precision: Precision): void {
  if (precision === "float64" && float32Devices.has(device)) {
    throw new RuntimeUnavailableError({
      device,
      reason: `the device "${device}" computes derivatives in float32 only`,
    });
  }
}
