export { decodeText } from "./decode-text.ts";
export { InputError, type InputErrorDetails, printable } from "./input-error.ts";
