// Read by both compilers. The kernels pack operands into the start of memory; allocations follow it.

/** A packed panel of B (DEPTH_BLOCK × 4) stays in the L1 cache, and the packed block of A in L2. */
export const DEPTH_BLOCK = 256;
export const ROW_BLOCK = 128;
export const COLUMN_BLOCK = 512;

export const EDGE_TILE = 1024;
export const PACKED_A = EDGE_TILE + 128;
export const PACKED_B = PACKED_A + ROW_BLOCK * DEPTH_BLOCK * 8;
export const SCRATCH_END = PACKED_B + COLUMN_BLOCK * DEPTH_BLOCK * 8;
