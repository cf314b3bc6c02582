export { allottedCpus } from "./generated/team.ts";
export type { Kernels, LowerUpdate, MatrixProduct, VectorProduct } from "./kernels.ts";
export { threadsFor } from "./threads-for.ts";
export { Workspace, type WorkspaceOptions } from "./workspace.ts";
export { WorkspaceLimitError } from "./workspace-limit-error.ts";
