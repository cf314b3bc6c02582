// For Nadir's own packages, outside the stability promise.

export { nearestWord } from "./messages/nearest-word.ts";
export { quote } from "./messages/quote.ts";
export { WarningTally } from "./messages/warning-tally.ts";
export { DecimalReader } from "./text/decimal-reader.ts";
export { editText } from "./text/decode-text.ts";
export { fixed, shorten } from "./text/format-text.ts";
