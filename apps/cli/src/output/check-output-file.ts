import {
  accessSync,
  type BigIntStats,
  closeSync,
  constants,
  openSync,
  readSync,
  realpathSync,
  statSync,
} from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { InputError } from "@nadir/files";
import type { OutputKind } from "./output-kinds.ts";

/** Files that commands find by name. Even a new one would be read with its case or its network. */
const SIDE_FILE = /\.(rop|inl|con|dyr|onnx\.data|(names|bounds)\.json)$/i;
/** Of a larger file only the start is read, which decides every kind but JSON. */
const MOST_READ_BYTES = 2 ** 28;

/** The other files of a command. */
export interface Neighbours {
  readonly inputs: readonly string[];
  /** The other outputs, by the option that names each. */
  readonly outputs?: Readonly<Record<string, string>>;
}

/** Refuses, before the long work, an output that cannot be written, or that by any name is an input or a file of another kind. */
export function checkOutputFile(file: string, kind: OutputKind, { inputs, outputs = {} }: Neighbours): void {
  const refusal = (cause: string) => new InputError({ file, reason: `cannot write: ${cause}` });
  const existing = statusOf(file);
  const isIt = (other?: BigIntStats): boolean => other?.dev === existing?.dev && other?.ino === existing?.ino;
  if (existing && inputs.map(statusOf).some(isIt)) throw refusal("this is the input file");
  if (existing?.isDirectory() || /[\\/]$/.test(file)) throw refusal("this is a folder, not a file");
  if (!statusOf(dirname(file))?.isDirectory()) throw refusal("its folder does not exist");
  // A pipe or a device is written in place; a file is replaced from beside it.
  const isStream = existing !== undefined && !existing.isFile();
  const target = isStream ? file : realPath(file);
  if (!isWritable(isStream ? file : dirname(target))) throw refusal("permission denied");
  if (isStream) return;

  const rival = Object.keys(outputs).find((option) => realPath(outputs[option]) === target);
  if (rival) throw refusal(`${rival} names the same file`);
  const ending = (SIDE_FILE.exec(file) ?? SIDE_FILE.exec(target))?.[0];
  if (ending) throw refusal(`a ${ending} file is an input, and this is ${kind.title}; choose another name`);
  if (existing?.size && !kind.matches(target, () => readStart(target, Number(existing.size))))
    throw refusal(`it exists, and is not ${kind.title}; choose another name, or delete it`);
}

function statusOf(path: string): BigIntStats | undefined {
  try {
    return statSync(path, { bigint: true });
  } catch {
    return undefined;
  }
}

/** Also of a file that is yet to be made. */
function realPath(path: string): string {
  if (statusOf(path)?.isFile()) return realpathSync.native(path);
  return statusOf(dirname(path)) ? join(realpathSync.native(dirname(path)), basename(path)) : resolve(path);
}

function isWritable(path: string): boolean {
  try {
    accessSync(path, constants.W_OK);
    return true;
  } catch {
    return false;
  }
}

/** Empty if the file cannot be read, so that it is of no kind. */
function readStart(file: string, size: number): string {
  try {
    const bytes = Buffer.allocUnsafe(Math.min(size, MOST_READ_BYTES));
    const descriptor = openSync(file, "r");
    try {
      return new TextDecoder().decode(bytes.subarray(0, readSync(descriptor, bytes)));
    } finally {
      closeSync(descriptor);
    }
  } catch {
    return "";
  }
}
