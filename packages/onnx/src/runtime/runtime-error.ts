import { InputError } from "@nadir/files";

/** ONNX Runtime is not installed, or cannot use the device that was asked for. */
export class RuntimeUnavailableError extends InputError {
  override readonly name = "RuntimeUnavailableError";
  /** Undefined when the runtime itself is missing. */
  readonly device: string | undefined;

  constructor({ reason, device }: { reason: string; device?: string }) {
    super({ reason });
    this.device = device;
  }
}

export function firstLine(error: unknown): string {
  return (error instanceof Error ? error.message : String(error)).split("\n", 1)[0];
}
