export { DataRecord } from "./psse/data-record.ts";
export { hasSlash, isCommentLine, splitFields } from "./psse/split-fields.ts";
