// The built site's WebAssembly modules, called with no browser.

import { readFileSync } from "node:fs";

import { buildSync } from "esbuild";

export const SITE = process.env.SITE ?? "site";

const [bundled] = buildSync({ entryPoints: ["web/page/module.ts"], format: "esm", write: false }).outputFiles;
const { start } = await import(`data:text/javascript,${encodeURIComponent(bundled.text)}`);

/** A function that gives the answer to a request, or throws its error. */
export async function moduleOf(name) {
  const respond = await start(new WebAssembly.Module(readFileSync(`${SITE}/${name}.wasm`)));
  return (ask, details = {}) => {
    const reply = respond({ ask, ...details });
    if ("error" in reply) throw new Error(reply.error);
    return reply.answer;
  };
}

export const workOf = (changes) => ({ program: "", dialect: "ecma55", profile: "default", lenient: false, replies: [], seed: 0, ...changes });
