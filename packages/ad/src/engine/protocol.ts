// Numbers that src/ and assembly/ share. This file is both TypeScript and AssemblyScript.

/** A tape's reference is a node's position, or ~i for constants[i]. NONE fills a unary node's second place. */
export const NONE = -1;

export const MOST_ENTRIES = 250_000_000;

// A shape is a list of tokens, (code << 16) | (a << 8) | b, where a and b are the positions of earlier tokens and
// a unary function has its argument in both. Besides the scalar functions, there are these codes.
/** A place that each element fills with a quantity that has derivatives. */
export const VARYING_SLOT = 253;
export const FIXED_SLOT = 254;
/** Its field b is the exponent minus LEAST_EXPONENT. */
export const WHOLE_POWER = 255;
export const LEAST_EXPONENT = -4;
export const GREATEST_EXPONENT = 12;

// A routine's step i is an opcode with the arguments a and b, and sets register i.
/** Its register is set beforehand. */
export const STEP_NUMBER = 0;
export const STEP_SLOT = 1;
export const STEP_RECALL = 2;
export const STEP_KEEP = 3;
export const STEP_ADD = 4;
export const STEP_SUB = 5;
export const STEP_MUL = 6;
export const STEP_DIV = 7;
export const STEP_NEG = 8;
export const STEP_SQRT = 9;
export const STEP_SIN = 10;
export const STEP_COS = 11;
export const STEP_TIMES = 12;
/** Plus the code of any other function, which the host's function table computes. */
export const STEP_HOST = 13;
