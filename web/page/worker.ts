// The machine runs here, so that the page never waits for it. Requests are answered in order.

import { start } from "./module.js";

const ready = fetch("vdl-basic.wasm").then(async (response) => start(await response.arrayBuffer()));

addEventListener("message", ({ data }: MessageEvent<object>) => {
  ready.then(
    (respond) => {
      try {
        postMessage(respond(data));
      } catch {
        postMessage({ error: "Limit reached: the machine has used all of its 512 MiB of memory.", crashed: true });
      }
    },
    (cause: unknown) => postMessage({ error: `The machine could not be loaded: ${String(cause)}`, crashed: true }),
  );
});
