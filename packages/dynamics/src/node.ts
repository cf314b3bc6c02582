export { findDyr, readDyr } from "./dyr/read-dyr.ts";
