import { count } from "../../testing/models.ts";

/** A point from `random`, rounded to each input's own type, and ONNX Runtime's outputs there. */
export async function sampleRuntime(path: string, random: () => number) {
  process.env.ORT_DISABLE_TELEMETRY ??= "1";
  const { InferenceSession, Tensor } = await import("onnxruntime-node");
  const session = await InferenceSession.create(path, { intraOpNumThreads: 1, logSeverityLevel: 3 });
  const flatten = (tensors) => tensors.flatMap(({ data }) => Array.from(data, Number));
  try {
    const feeds = session.inputMetadata.map(({ name, type, shape }) => {
      const lengths = shape.map((length) => (length > 0 ? length : 1));
      const element = type.includes("int") ? () => Math.round(random()) : random;
      return [name, new Tensor(type, Array.from({ length: count(lengths) }, element), lengths)];
    });
    const outputs = await session.run(Object.fromEntries(feeds));
    return {
      point: flatten(feeds.map(([, tensor]) => tensor)),
      expected: flatten(session.outputNames.map((name) => outputs[name])),
    };
  } finally {
    await session.release();
  }
}
