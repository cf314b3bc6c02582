import type { Job, Message } from "../solve/messages.ts";
import { describeProblem } from "./describe-problem.ts";
import { runJob } from "./run-job.ts";

const send = (message: Message): void => postMessage(message);

addEventListener("message", async ({ data: job }: MessageEvent<Job>) => {
  try {
    send({ type: "finished", report: await runJob(job, send) });
  } catch (error) {
    send({ type: "failed", problem: describeProblem(error, job.files) });
  }
});
