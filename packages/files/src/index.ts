export { decodeText } from "./decode-text.ts";
export { InputError, type InputErrorDetails, printable } from "./input-error.ts";
export { type ParseOptions, WarningTally } from "./warning-tally.ts";
