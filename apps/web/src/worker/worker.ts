import { viewOutage } from "@nadir/report";
import type { Study } from "@nadir/stability";
import type { Message, Request } from "../solve/messages.ts";
import { describeProblem } from "./describe-problem.ts";
import { runJob } from "./run-job.ts";

const send = (message: Message): void => postMessage(message);

/** Kept for its outages, whose flows are too many to send at once. */
let lastStudy: Study | undefined;

addEventListener("message", async ({ data: request }: MessageEvent<Request>) => {
  try {
    if (request.type === "solve") {
      lastStudy = undefined;
      const { report, study } = await runJob(request.job, send);
      lastStudy = study;
      send({ type: "finished", report });
    } else if (lastStudy) send({ type: "outage", view: viewOutage(lastStudy, request.name) });
  } catch (error) {
    send({
      type: "failed",
      problem: describeProblem(error, request.type === "solve" ? request.job.files : []),
    });
  }
});
