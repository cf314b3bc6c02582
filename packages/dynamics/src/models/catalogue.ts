import { sexs } from "./exciters/sexs.ts";
import type { DynamicModel } from "./model.ts";

const MODELS: readonly DynamicModel[] = [sexs];

/** By the name in a .dyr file, in capitals. */
export const CATALOGUE: ReadonlyMap<string, DynamicModel> = new Map(
  MODELS.map((model) => [model.name, model]),
);
