// Read by both compilers.

/** Multiply-adds from which waking other threads pays for a product. */
export const SHARED_WORK = 500_000;
