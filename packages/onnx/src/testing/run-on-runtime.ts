import { loadRuntime } from "../runtime/load-runtime.ts";
import { count } from "./models.ts";

/** ONNX Runtime's own outputs for a float32 model, end to end. `inputs` maps names to shapes. */
export async function runOnRuntime(
  bytes: Uint8Array,
  inputs: Record<string, number[]>,
  point: ArrayLike<number>,
) {
  const runtime = await loadRuntime();
  const session = await runtime.createSession(bytes, { device: "cpu", threads: 1, externalData: [] });
  const remaining = Array.from(point);
  const feeds = Object.entries(inputs).map(([name, shape]) => [
    name,
    runtime.tensor(Float32Array.from(remaining.splice(0, count(shape))), shape),
  ]);
  const outputs = await session.run(Object.fromEntries(feeds));
  await session.release();
  return Object.values(outputs).flatMap(({ data }) => [...data]);
}
