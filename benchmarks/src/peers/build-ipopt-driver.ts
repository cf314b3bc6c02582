import { join } from "node:path";
import { compilePeer } from "./compile-peer.ts";

/** Compiles peers/ipopt as a program and as a shared library. */
export function buildIpoptDriver(): { executable: string; library: string } {
  const folder = compilePeer("ipopt", [
    ["-o", "ipopt-driver", "-lipopt"],
    ["-shared", "-o", "ipopt-driver.so", "-lipopt"],
  ]);
  return { executable: join(folder, "ipopt-driver"), library: join(folder, "ipopt-driver.so") };
}
