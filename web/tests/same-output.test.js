// The WebAssembly build prints what the command prints. `VDL_BASIC` names the command, and
// `PROGRAMS` a folder of programs with their replies in NAME.in.

import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { test } from "node:test";

import { buildSync } from "esbuild";

import { SITE } from "./browser.js";

const [command, folder] = [process.env.VDL_BASIC ?? "vdl-basic", process.env.PROGRAMS ?? "examples"];
const [bundled] = buildSync({ entryPoints: ["web/page/module.ts"], format: "esm", write: false }).outputFiles;
const { start } = await import(`data:text/javascript,${encodeURIComponent(bundled.text)}`);
const respond = await start(readFileSync(`${SITE}/vdl-basic.wasm`));

/** As the page runs a program. One that is rejected prints nothing. */
function printed(work) {
  if (respond({ ask: "start", work }).error) return "";
  let view;
  do view = respond({ ask: "move", movement: "run", by_statement: true }).answer;
  while (!view.arrived);
  // Where the page would wait, the command has no more replies, and ends the line.
  return respond({ ask: "output" }).answer + (view.needs_reply ? "\n" : "");
}

test("each program prints the same, byte for byte", (t) => {
  const programs = readdirSync(folder).filter((name) => /\.bas$/i.test(name));
  assert.ok(programs.length > 0);
  for (const name of programs) {
    const [path, repliesPath] = [`${folder}/${name}`, `${folder}/${name.replace(/bas$/i, "in")}`];
    const input = existsSync(repliesPath) ? readFileSync(repliesPath, "utf8") : "";
    const replies = input.split("\n").slice(0, -1);
    const work = { program: readFileSync(path, "utf8"), dialect: "ecma55", profile: "default", lenient: false, replies, seed: 7 };
    assert.equal(printed(work), spawnSync(command, ["run", path, "--seed", "7"], { input, encoding: "utf8" }).stdout, name);
  }
  t.diagnostic(`${programs.length} programs`);
});
