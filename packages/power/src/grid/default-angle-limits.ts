import type { Range } from "./grid.ts";

/** 60°, for branches whose file gives no limit. */
export const DEFAULT_ANGLE_LIMITS: Range = { min: -1.0472, max: 1.0472 };
