import workerAddress from "../worker/worker.ts?worker&url";
import type { Job, Message, Request } from "./messages.ts";

/** A worker takes on the page's content security policy only if it starts from a blob. */
const starter = URL.createObjectURL(
  new Blob([`import ${JSON.stringify(new URL(workerAddress, document.baseURI).href)};`], {
    type: "text/javascript",
  }),
);

/** Runs one job at a time. The worker is kept between jobs, as its code is warm. */
export class SolverThread {
  #worker: Worker | undefined;
  #isBusy = false;

  start(job: Job, onMessage: (message: Message) => void): void {
    this.cancel();
    const worker = this.#worker ?? new Worker(starter, { type: "module" });
    this.#worker = worker;
    this.#isBusy = true;
    const receive = (message: Message): void => {
      if (worker !== this.#worker) return;
      // A fault that is no file's may be a runtime that did not load or ran out of memory, and that stays broken.
      if (message.type === "failed" && !message.problem.control) this.cancel();
      if (message.type === "failed" || message.type === "finished") this.#isBusy = false;
      onMessage(message);
    };
    worker.onmessage = ({ data }: MessageEvent<Message>) => receive(data);
    worker.onerror = ({ message }) => {
      const cause = message || "its script did not load; check the connection, or reload the page";
      receive({ type: "failed", problem: { message: `The solver stopped: ${cause}` } });
    };
    worker.postMessage({ type: "solve", job } satisfies Request);
  }

  /** The answer goes to the listener of the last job. */
  askForOutage(name: string): void {
    this.#worker?.postMessage({ type: "outage", name } satisfies Request);
  }

  /** Ends the worker, which takes effect even in the middle of a parse or a factorization. */
  cancel(): void {
    if (!this.#isBusy) return;
    this.#worker?.terminate();
    this.#worker = undefined;
    this.#isBusy = false;
  }
}
