export const EXIT_STATUS = { done: 0, unsolved: 1, badInput: 2 } as const;

/** 0: solved or done. 1: it ran but did not solve. 2: bad input or usage. */
export type ExitStatus = 0 | 1 | 2;
