import { randomUUID } from "node:crypto";
import { readFile, rm, stat, utimes, writeFile } from "node:fs/promises";
import { hostname } from "node:os";
import { InputError } from "@nadir/files";
import { fileSystemError } from "@nadir/files/internal/node";

/** In milliseconds. A holder touches its lock between runs, and one long run must not lose it. */
const HEARTBEAT = 5000;
const ABANDONED_AFTER = 120_000;
/** A lock is empty only between its creation and its first write. */
const EMPTY_ABANDONED_AFTER = 2000;

/**
 * Keeps other processes from writing `file`. The lock names its process, so after a kill it is free at once on the
 * same machine, and when its heartbeat has stopped on another. `confirm` throws if it has been taken over.
 */
export async function withLock<Result>(
  file: string,
  work: (confirm: () => Promise<void>) => Promise<Result>,
): Promise<Result> {
  const lock = `${file}.lock`;
  const claim = `${process.pid} ${hostname()} ${randomUUID()}\n`;
  const readClaim = () => readFile(lock, "utf8").catch(() => "");
  const create = () =>
    writeFile(lock, claim, { flag: "wx" }).then(
      () => true,
      (error) => (error.code === "EEXIST" ? false : Promise.reject(fileSystemError(error, file, "write"))),
    );
  const refusal = (holder: string) => {
    const [pid, host] = holder.split(" ");
    const who = host ? `process ${pid} on ${host}` : "another process";
    return new InputError({ file, reason: `${who} is writing it; if that has ended, delete ${lock}` });
  };
  if (!(await create())) {
    const holder = await readClaim();
    if (await isHeld(lock, holder)) throw refusal(holder);
    if ((await readClaim()) === holder) await rm(lock, { force: true });
    if (!(await create())) throw refusal(await readClaim());
  }
  const touch = () => utimes(lock, new Date(), new Date()).catch(() => undefined);
  const heartbeat = setInterval(touch, HEARTBEAT).unref();
  try {
    return await work(async () => {
      const holder = await readClaim();
      if (holder !== claim) throw refusal(holder);
    });
  } finally {
    clearInterval(heartbeat);
    if ((await readClaim()) === claim) await rm(lock, { force: true });
  }
}

async function isHeld(lock: string, holder: string): Promise<boolean> {
  const [pid, host] = holder.split(" ");
  const age = Date.now() - ((await stat(lock).catch(() => undefined))?.mtimeMs ?? 0);
  if (age > (holder === "" ? EMPTY_ABANDONED_AFTER : ABANDONED_AFTER)) return false;
  return host !== hostname() || (await isRunning(Number(pid)));
}

async function isRunning(pid: number): Promise<boolean> {
  try {
    process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === "EPERM";
  }
  // A killed process answers until its parent collects it, which in a container may be never.
  return !/\) Z /.test(await readFile(`/proc/${pid}/stat`, "utf8").catch(() => ""));
}
