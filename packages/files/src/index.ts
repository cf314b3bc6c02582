export { decodeText } from "./decode-text.ts";
export { InputError, type InputErrorDetails, printable } from "./input-error.ts";
export type { ParseOptions } from "./parse-options.ts";
