import { runsOnHost } from "./devices.ts";
import type { Runtime, RuntimeName, RuntimeTensor, Session } from "./runtime.ts";
import { firstLine, RuntimeUnavailableError } from "./runtime-error.ts";

/** What both packages export. Declared here because neither has to be installed. */
interface RuntimeModule {
  env: { logLevel?: string };
  Tensor: new (data: Float32Array | Float64Array, shape: readonly number[]) => RuntimeTensor;
  InferenceSession: { create(model: Uint8Array, options: object): Promise<Session> };
}

const importers: Record<RuntimeName, (name: string) => Promise<unknown>> = {
  "onnxruntime-node": (name) => {
    // The native library sends usage reports unless it is told not to.
    if (globalThis.process?.env) globalThis.process.env.ORT_DISABLE_TELEMETRY ??= "1";
    // A computed name keeps the native package out of browser bundles.
    return import(/* @vite-ignore */ /* webpackIgnore: true */ name);
  },
  "onnxruntime-web": () => import("onnxruntime-web"),
};

/** Loads the named runtime, or else the first that loads: the native one, then the WebAssembly one. */
export async function loadRuntime(preferred?: RuntimeName): Promise<Runtime> {
  const names: RuntimeName[] = preferred ? [preferred] : ["onnxruntime-node", "onnxruntime-web"];
  const failures: string[] = [];
  for (const name of names) {
    try {
      return adapt(name, (await importers[name](name)) as RuntimeModule);
    } catch (error) {
      failures.push(firstLine(error));
    }
  }
  throw new RuntimeUnavailableError({
    reason: `the gray box needs ONNX Runtime: install ${names.join(" or ")} (${failures.join("; ")})`,
  });
}

/** Without the place in the runtime's source, and the condition that failed there. */
function cause(error: unknown): string {
  return firstLine(error).replace(/^\S+:\d+ .* was false\. /, "");
}

function adapt(name: RuntimeName, { env, Tensor, InferenceSession }: RuntimeModule): Runtime {
  return {
    name,
    tensor: (data, shape) => new Tensor(data, shape),
    async createSession(model, { device, threads, externalData, fuse }) {
      const onHost = runsOnHost(device);
      // At its default level the runtime prints a missing device's error as well as throwing it.
      if (!onHost && env.logLevel === "warning") env.logLevel = "fatal";
      try {
        return await InferenceSession.create(model, {
          // One provider only: given a list, the runtime would pass over a missing device in silence.
          executionProviders: [name === "onnxruntime-web" && device === "cpu" ? "wasm" : device],
          externalData,
          intraOpNumThreads: threads,
          graphOptimizationLevel: fuse ? "extended" : "basic",
          // DirectML refuses a session that plans its memory ahead.
          enableMemPattern: device !== "dml",
          extra: {
            session: {
              // Spinning threads would take cores from the solver between calls.
              "intra_op.allow_spinning": "0",
              // Otherwise each operator that the device lacks would move to the CPU.
              disable_cpu_ep_fallback: onHost ? "0" : "1",
            },
          },
          logSeverityLevel: 4,
        });
      } catch (error) {
        throw new RuntimeUnavailableError({
          device,
          reason: `${name} cannot run the network on the device "${device}": ${cause(error)}`,
        });
      }
    },
  };
}
