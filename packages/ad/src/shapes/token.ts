import { kinds } from "../functions/function-table.ts";

/**
 * A shape is a list of tokens, each a code and the positions of two earlier tokens. Besides the scalar
 * functions there are slots, which each element fills with a quantity, and powers with a small whole exponent.
 */
export const VARYING_SLOT = kinds.length;
export const FIXED_SLOT = kinds.length + 1;
/** Its second field is the exponent minus LEAST_EXPONENT. */
export const WHOLE_POWER = kinds.length + 2;
export const LEAST_EXPONENT = -4;
export const GREATEST_EXPONENT = 12;

/** A unary function's token has its one argument in both fields. */
export const token = (code: number, a: number, b: number): number => (code << 16) | (a << 8) | b;
export const tokenFields = (packed: number) => ({
  code: packed >> 16,
  a: (packed >> 8) & 255,
  b: packed & 255,
});
