// The page's side of a worker.

import type { Reply } from "./module.js";
import { causeOf } from "./parts.js";
import type { Questions, Stepping } from "./protocol.js";

interface Modules {
  stepping: Stepping;
  questions: Questions;
}

/** What goes with a request, and what comes back. */
type Details<Entry> = Entry extends [infer Fields, unknown] ? Fields : never;
type Answer<Entry> = Entry extends [unknown, infer Value] ? Value : never;

/** What a request fails with when it has been stopped, or a later one has made it needless. */
export class Abandoned extends Error {}

const compiled = new Map<keyof Modules, Promise<WebAssembly.Module>>();

/** Each module is fetched when it is first needed, and again only if that failed. */
function load(name: keyof Modules): Promise<WebAssembly.Module> {
  const fetched = async () => {
    const response = await fetch(`${name}.wasm`);
    if (!response.ok) throw new Error(`the server answered ${response.status}`);
    return WebAssembly.compile(await response.arrayBuffer());
  };
  const module = compiled.get(name) ?? fetched().catch((cause: unknown) => {
    compiled.delete(name);
    throw new Error(`The machine could not be loaded: ${causeOf(cause)}.`);
  });
  compiled.set(name, module);
  return module;
}

export class Machine<Name extends keyof Modules> {
  private worker: Worker | null = null;
  private waiting: { resolve(answer: unknown): void; reject(cause: Error): void }[] = [];

  constructor(private readonly name: Name) {}

  ask<Kind extends keyof Modules[Name]>(ask: Kind, details: Details<Modules[Name][Kind]>): Promise<Answer<Modules[Name][Kind]>> {
    const worker = (this.worker ??= this.startWorker());
    load(this.name).then(
      (module) => worker.postMessage({ module, request: Object.assign({ ask }, details) }),
      (cause: Error) => worker === this.worker && this.end(cause),
    );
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
      if (worker !== this.worker) return;
      if ("answer" in data) this.waiting.shift()?.resolve(data.answer);
      else if (data.crashed) this.end(new Error(data.error));
      else this.waiting.shift()?.reject(new Error(data.error));
    };
    return worker;
  }
}
