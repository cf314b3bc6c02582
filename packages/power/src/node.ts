export { type ReadCaseOptions, readCase } from "./read-case.ts";
