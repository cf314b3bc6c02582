export { readInputFile } from "./read-input-file.ts";
export { type FileContent, writeFileAtomically } from "./write-file-atomically.ts";
