// For Nadir's own packages, outside the stability promise.

export { fileSystemError } from "./file-system-error.ts";
