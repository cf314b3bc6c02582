import { existsSync, readFileSync } from "node:fs";

/** OpenBLAS falls back to its slowest kernels on a processor newer than itself, so they are named. */
function blasKernels(): string | undefined {
  const features = existsSync("/proc/cpuinfo") ? readFileSync("/proc/cpuinfo", "utf8") : "";
  if (/\bavx512vl\b/.test(features)) return "SkylakeX";
  if (/\bavx2\b/.test(features)) return features.includes("AuthenticAMD") ? "Zen" : "Haswell";
  return undefined;
}

export function peerEnvironment(threads: number): NodeJS.ProcessEnv {
  return {
    ...process.env,
    OPENBLAS_CORETYPE: blasKernels(),
    OPENBLAS_L2_SIZE: undefined,
    OPENBLAS_NUM_THREADS: String(threads),
    // Debian's PyTorch multiplies in OpenBLAS's thread pool; a second, spinning pool would only starve it.
    OMP_NUM_THREADS: "1",
  };
}
