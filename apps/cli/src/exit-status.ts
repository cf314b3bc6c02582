export const EXIT_STATUS = { done: 0, unsolved: 1, badInput: 2 } as const;

export type ExitStatus = (typeof EXIT_STATUS)[keyof typeof EXIT_STATUS];
