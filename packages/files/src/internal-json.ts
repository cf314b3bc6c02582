// For Nadir's own packages, outside the stability promise.

export { describeJson, isJsonObject, parseJson } from "./json/parse-json.ts";
