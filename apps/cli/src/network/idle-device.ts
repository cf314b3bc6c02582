import type { Formulation } from "@nadir/onnx";

/** A warning if a device was chosen for a formulation that runs on the host. */
export function idleDevice({ device, formulation }: { device?: string; formulation: Formulation }): string[] {
  if (device === undefined || formulation === "gray-box") return [];
  return [`--device has no effect with --formulation ${formulation}`];
}
