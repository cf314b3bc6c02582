import { sexs } from "./exciters/sexs.ts";
import type { DynamicModel } from "./model.ts";
import { reeca1 } from "./renewables/reeca1.ts";
import { reecb1 } from "./renewables/reecb1.ts";
import { regca1 } from "./renewables/regca1.ts";
import { repca1 } from "./renewables/repca1.ts";

const MODELS: readonly DynamicModel[] = [sexs, regca1, reeca1, reecb1, repca1];

/** By the name in a .dyr file, in capitals. */
export const CATALOGUE: ReadonlyMap<string, DynamicModel> = new Map(
  MODELS.map((model) => [model.name, model]),
);
