// A module runs here, so that the page never waits for it. Requests are answered in order.

import { type Reply, start } from "./module.js";

let ready: Promise<(request: object) => Reply> | undefined;

addEventListener("message", ({ data }: MessageEvent<{ module: WebAssembly.Module; request: object }>) => {
  ready ??= start(data.module);
  ready.then(
    (respond) => {
      try {
        postMessage(respond(data.request));
      } catch {
        postMessage({ error: "Limit reached: the machine has used all of its 512 MiB of memory.", crashed: true });
      }
    },
    (cause: unknown) => postMessage({ error: `The machine could not be started: ${String(cause)}`, crashed: true }),
  );
});
