import type { DeviceKey } from "@nadir/power";

/** One model of one unit, as plain data. */
export interface ModelRecord extends DeviceKey {
  /** In capitals, such as "GENROU". */
  readonly model: string;
  /** In the order of the .dyr record. */
  readonly parameters: readonly number[];
  /** Where it came from, for errors. */
  readonly file?: string | undefined;
  readonly line?: number | undefined;
}
