// The WebAssembly modules, with no browser. `VDL_BASIC` names the command, and `PROGRAMS` a folder of
// programs with their replies in NAME.in.

import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { test } from "node:test";

import { numbered } from "./browser.js";
import { moduleOf, workOf } from "./modules.js";

const [command, folder] = [process.env.VDL_BASIC ?? "vdl-basic", process.env.PROGRAMS ?? "examples"];
const [stepping, questions] = [await moduleOf("stepping"), await moduleOf("questions")];

/** As the page makes a movement. */
function move(movement, by_statement = true) {
  let view;
  do view = stepping("Move", { movement, breakpoints: [], showing: { by_statement, corners: {}, follows_stores: true } });
  while (!view.arrived);
  return view;
}

/** A program that is rejected prints nothing. */
function printed(work) {
  if (stepping("Start", { work }).failure) return "";
  // Where the page would wait, the command has no more replies, and ends the line.
  const end = move("run").offered === null ? "" : "\n";
  return stepping("Output") + end;
}

test("each program prints what the command prints, byte for byte", (t) => {
  const programs = readdirSync(folder).filter((name) => /\.bas$/i.test(name));
  assert.ok(programs.length > 0);
  for (const name of programs) {
    const [path, repliesPath] = [`${folder}/${name}`, `${folder}/${name.replace(/bas$/i, "in")}`];
    const input = existsSync(repliesPath) ? readFileSync(repliesPath, "utf8") : "";
    const work = workOf({ program: readFileSync(path, "utf8"), replies: input.split("\n").slice(0, -1), seed: 7 });
    assert.equal(printed(work), spawnSync(command, ["run", path, "--seed", "7"], { input, encoding: "utf8" }).stdout, name);
  }
  t.diagnostic(`${programs.length} programs`);
});

test("a moment looks the same however it was reached", () => {
  const program = numbered("FOR K=1 TO 3 / RANDOMIZE / INPUT N / FOR I=1 TO 9000 / IF I/500>INT(I/500) THEN 70 / PRINT I*RND;N/0; / NEXT I / NEXT K");
  const work = workOf({ program, replies: ["1", "X", "2", "3"] });
  const places = Array.from({ length: 40 }, (_, n) => (n * n * 104_729) % 600_000);
  stepping("Start", { work });
  const wandering = places.map((to) => move({ to }));
  for (const [n, to] of places.entries()) {
    stepping("Start", { work });
    assert.deepEqual(wandering[n], move({ to }), `at ${to}`);
  }
});

test("the page's types are those of the module", () => {
  assert.equal(readFileSync("web/page/protocol.ts", "utf8"), questions("Protocol"), "run `npm run protocol`");
});

test("no answer names a flag of the command", () => {
  const answers = [];
  for (const statements of ["a=1", "LET A,B=1", "INPUT A", "LET A=1+2+3+4+5+6+7+8+9 / GOTO 10"]) {
    const work = workOf({ program: numbered(statements), replies: ["x"] });
    const file = `[[property]]\nname = "p"\nprogram = '''\n${work.program}'''\nreplies = ["x"]\nensures = ["1=1"]`;
    const started = stepping("Start", { work });
    answers.push(started, started.failure ?? move({ to: 99 }), questions("Definitions", { work }));
    answers.push(questions("Properties", { work, file }), questions("Properties", { work, file: `${file}\n=` }));
    if (!started.failure) answers.push(questions("Portable", { work }), questions("Orders", { work }));
  }
  assert.doesNotMatch(JSON.stringify(answers), /--[a-z]/);
});

test("each of the book's cases opens on a step that cites its rule, or on a line that it is about", () => {
  const placed = questions("Book").requirements.filter(({ example }) => example?.moment);
  assert.ok(placed.length > 200);
  for (const { id, example: { program, dialect, profile, replies, moment } } of placed) {
    stepping("Start", { work: workOf({ program, dialect, profile, replies }) });
    const { step } = move({ to: moment.position }, moment.by_statement);
    assert.ok(moment.by_statement ? parseInt(step.title) === moment.line : step.rules.some((rule) => rule.id === id), id);
  }
});
