import con from "@nadir/examples/island/island.con?url";
import dyr from "@nadir/examples/island/island.dyr?url";
import inl from "@nadir/examples/island/island.inl?url";
import onnx from "@nadir/examples/island/island.onnx?url";
import raw from "@nadir/examples/island/island.raw?url";
import rop from "@nadir/examples/island/island.rop?url";
import type { InputFile, Role } from "./file-roles.ts";

function bundled(role: Role, name: string, address: string): InputFile {
  return { role, name, source: new URL(address, document.baseURI).href };
}

export const EXAMPLE_FILES: readonly InputFile[] = [
  bundled("grid", "island.raw", raw),
  bundled("rop", "island.rop", rop),
  bundled("inl", "island.inl", inl),
  bundled("con", "island.con", con),
  bundled("dyr", "island.dyr", dyr),
  bundled("network", "island.onnx", onnx),
];
