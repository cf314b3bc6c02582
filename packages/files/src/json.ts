export { describeJson, isJsonObject, parseJson } from "./json/parse-json.ts";
