import { spawn } from "node:child_process";
import { once } from "node:events";
import { InputError } from "@nadir/files";

export interface Submission {
  readonly job: string;
  /** The exit status of sbatch, which with `--wait` is that of the job. */
  readonly ended: Promise<number | null>;
}

/** Submits one job, and answers as soon as it has an id. No shell is involved. */
export function runSbatch(words: readonly string[], folder: string): Promise<Submission> {
  const child = spawn("sbatch", words, { cwd: folder, stdio: ["ignore", "pipe", "pipe"] });
  const ended = once(child, "close").then(([status]) => status as number | null);
  let output = "";
  let errors = "";
  child.stderr.setEncoding("utf8").on("data", (text) => {
    errors += text;
  });
  return new Promise((resolve, reject) => {
    child.stdout.setEncoding("utf8").on("data", (text) => {
      output += text;
      // A site's wrapper may print other lines, and a cluster's name may follow the id.
      const job = /^(\d+)(?:;.*)?\n/m.exec(output)?.[1];
      if (job) resolve({ job, ended });
    });
    const refuse = (reason: string): void => reject(new InputError({ place: "--slurm", reason }));
    ended.then(
      () =>
        refuse(
          `sbatch took no job: ${(errors || output).trim().replace(/\s*\n\s*/g, "; ") || "it gave no reason"}`,
        ),
      (error: NodeJS.ErrnoException) =>
        refuse(
          error.code === "ENOENT"
            ? "sbatch is not on the PATH; run this on a cluster's login node, or add --scripts-only"
            : `cannot run sbatch: ${error.message}`,
        ),
    );
  });
}
