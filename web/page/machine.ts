// The page's side of a worker.

import type { Reply, Requests } from "./protocol.js";

/** What a request fails with when a later one has made it needless. */
export class Abandoned extends Error {}

export class Machine {
  private worker: Worker | null = null;
  private waiting: { resolve(answer: unknown): void; reject(cause: Error): void }[] = [];

  ask<Kind extends keyof Requests>(ask: Kind, details: Requests[Kind][0]): Promise<Requests[Kind][1]> {
    this.worker ??= this.startWorker();
    this.worker.postMessage({ ask, ...details });
    return new Promise((resolve, reject) => this.waiting.push({ resolve, reject }));
  }

  /** Ends whatever it is working on. The next request starts a new worker. */
  abandon(): void {
    if (this.waiting.length > 0) this.end(new Abandoned());
  }

  private end(cause: Error): void {
    this.worker?.terminate();
    this.worker = null;
    for (const request of this.waiting.splice(0)) request.reject(cause);
  }

  private startWorker(): Worker {
    const worker = new Worker("worker.js", { type: "module" });
    worker.onerror = () => this.end(new Error("The machine could not be started. The page must come from a web server."));
    worker.onmessage = ({ data }: MessageEvent<Reply>) => {
      if ("answer" in data) this.waiting.shift()?.resolve(data.answer);
      else if (data.crashed) this.end(new Error(data.error));
      else this.waiting.shift()?.reject(new Error(data.error));
    };
    return worker;
  }
}
