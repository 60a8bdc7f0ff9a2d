// The debug adapter, driven through each of its features.

import assert from "node:assert/strict";
import { once } from "node:events";
import { copyFileSync, readFileSync, writeFileSync } from "node:fs";
import { test } from "node:test";
import { pathToFileURL } from "node:url";

import { Client, folder, program, typeErrors } from "./client.js";

function session(name, act) {
  test(name, { timeout: 60_000 }, async () => {
    const client = new Client();
    await client.start();
    try {
      await act(client);
    } finally {
      await client.stop();
    }
  });
}

const ENTRY = { stopOnEntry: true };
const LOOP = "FOR I=1 TO 5 / GOSUB 50 / NEXT I / STOP / LET S=S+I / RETURN";

session("the client's own way of hitting a breakpoint works, on the first line too", async (client) => {
  const path = program("PRINT 1");
  await client.hitBreakpoint({ program: path }, { path, line: 1 });
  assert.equal(await client.finish(), 0);
  assert.equal(client.printed.stdout, " 1 \n");
});

session("a conditional breakpoint is met going forwards and backwards", async (client) => {
  const path = program(LOOP);
  const breakpoints = [{ line: 5, condition: "I>3" }, { line: 2, condition: "Q=" }, { line: 99 }];
  const stop = await client.open(path, {}, async () => {
    const set = (await client.setBreakpointsRequest({ source: { path }, breakpoints })).body.breakpoints;
    assert.deepEqual(set.map(({ verified }) => verified), [true, false, false]);
  });
  assert.deepEqual([stop.reason, stop.hitBreakpointIds, await client.value("S*2")], ["breakpoint", [1], "12"]);
  assert.equal(await client.move("continue"), "breakpoint 5");
  assert.equal(await client.value("I"), "5");
  assert.equal(await client.move("reverseContinue"), "breakpoint 5");
  assert.equal(await client.value("I"), "4");
  assert.equal(await client.move("reverseContinue"), "entry 1");
});

session("breakpoints may come before the launch, and rows may count from 0", async (client) => {
  const path = program(LOOP);
  await client.initializeRequest({ adapterID: "vdl-basic", linesStartAt1: false, pathFormat: "path" });
  await client.setBreakpointsRequest({ source: { path }, breakpoints: [{ line: 4 }] });
  await client.configurationDoneRequest();
  const events = [client.waitForEvent("breakpoint"), client.waitForEvent("stopped")];
  const [changed] = await Promise.all([...events, client.launchRequest({ program: path })]);
  assert.deepEqual(changed.body.breakpoint, { id: 1, verified: true, line: 4 });
  assert.equal((await client.frames())[0].line, 4);
});

session("steps go over, in, out and back", async (client) => {
  assert.equal((await client.open(program(LOOP), ENTRY)).reason, "entry");
  const rows = [];
  for (const command of ["next", "next", "stepBack", "stepBack", "stepBack", "stepIn", "stepOut", "next"]) {
    rows.push(await client.move(command));
  }
  assert.deepEqual(rows, [2, 3, 6, 5, 2, 5, 3, 2].map((row) => `step ${row}`));
});

session("a step may be one instruction, whose clause is a scope", async (client) => {
  await client.open(program("LET A=6*7"), ENTRY);
  for (let n = 0; n < 6; n++) await client.move("stepIn", { granularity: "instruction" });
  await client.move("stepBack", { granularity: "instruction" });
  const clause = await client.scope("Clause");
  assert.deepEqual([clause.instruction.value, clause.clause.value], ["int-infix-expression(*)", "ECMA-55 8.4"]);
  assert.equal((await client.scope("Control"))[2].value, "store");
});

session("the stack has GOSUBs and calls, in pages", async (client) => {
  const path = program("GOSUB 30 / STOP / PRINT FNA(2) / RETURN / DEF FNA(X) / GOSUB 70 / FNA=X / FNEND");
  await client.open(path, { dialect: "lee72" }, () => client.setBreakpointsRequest({ source: { path }, breakpoints: [{ line: 7 }] }));
  const named = (frames) => frames.map(({ name, line }) => `${name} at ${line}`);
  assert.deepEqual(named(await client.frames()), ["GOSUB 70 at 7", "FNA at 6", "GOSUB 30 at 3", "main program at 1"]);
  assert.deepEqual(named(await client.frames({ startFrame: 1, levels: 2 })), ["FNA at 6", "GOSUB 30 at 3"]);
  assert.equal(await client.value("X+1"), "3");
  assert.deepEqual((await client.threadsRequest()).body.threads.map(({ id }) => id), [1]);
});

session("a large array comes in pages, and a data breakpoint watches one element", async (client) => {
  await client.open(program('DIM A(999999) / LET B$="X" / FOR I=0 TO 600000 STEP 100000 / LET A(I)=I / NEXT I'), ENTRY);
  const { variablesReference, indexedVariables } = (await client.scope("Variables"))["A()"];
  const { dataId } = (await client.dataBreakpointInfoRequest({ variablesReference, name: "A(500000)" })).body;
  assert.equal((await client.dataBreakpointInfoRequest({ name: "Z" })).body.dataId, null);
  await client.setDataBreakpointsRequest({ breakpoints: [{ dataId }] });
  assert.equal(await client.move("continue"), "data breakpoint 5");
  const page = { variablesReference, filter: "indexed", start: 499999, count: 2 };
  const shown = (await client.variablesRequest(page)).body.variables.map(({ name, value }) => `${name} ${value}`);
  assert.deepEqual([indexedVariables, shown], [1_000_000, ["A(499999) unassigned", "A(500000) 500000"]]);
  assert.equal((await client.scope("Variables")).B$.value, '"X"');
  assert.equal((await client.evaluateRequest({ expression: "A" })).body.variablesReference, variablesReference);
  await assert.rejects(client.value("Z+1"), /no variable Z/);
});

session("only the chosen exceptions stop the program", async (client) => {
  const filters = () => client.setExceptionBreakpointsRequest({ filters: ["fatal"] });
  assert.equal((await client.open(program("LET A=1/0 / LET B=SQR(-A)"), {}, filters)).reason, "exception");
  assert.equal((await client.exceptionInfoRequest({ threadId: 1 })).body.exceptionId, "sqr-domain");
  assert.equal((await client.scope("Clause")).clause.value, "ECMA-55 9.5");
  await client.setExceptionBreakpointsRequest({ filters: ["nonfatal"] });
  assert.equal(await client.move("reverseContinue"), "exception 1");
  assert.equal(await client.finish(), 1);
  assert.match(client.printed.stderr, /division-by-zero.*sqr-domain/s);
});

session("an endless loop takes new breakpoints, and can be paused and ended", async (client) => {
  const path = program('PRINT "GO" / LET A=A+1 / GOTO 20');
  await client.open(path, {}, undefined, "output");
  assert.match(await client.move("pause"), /^pause [23]$/);
  await client.continueRequest({ threadId: 1 });
  assert.equal(await client.move("setBreakpoints", { source: { path }, breakpoints: [{ line: 3 }] }), "breakpoint 3");
  await Promise.all([client.waitForEvent("terminated"), client.terminateRequest()]);
});

session("a long search backwards can be paused, which leaves the run where it was", async (client) => {
  const filters = () => client.setExceptionBreakpointsRequest({ filters: ["nonfatal"] });
  assert.equal((await client.open(program("FOR I=1 TO 1E8 / NEXT I / LET A=1/0"), {}, filters)).reason, "exception");
  await client.reverseContinueRequest({ threadId: 1 });
  assert.equal(await client.move("pause"), "pause 3");
});

session("INPUT takes the given replies, and then those from the debug console", async (client) => {
  writeFileSync(`${folder}/replies`, "6\r\n");
  await client.open(program("INPUT A / INPUT B / PRINT A*B"), { input: `${folder}/replies`, ...ENTRY });
  await client.continueRequest({ threadId: 1 });
  while (!client.printed.console) await once(client, "output");
  assert.equal(await client.value("A"), "6");
  await Promise.all([client.waitForEvent("terminated"), client.evaluateRequest({ expression: "7", context: "repl" })]);
  assert.equal(client.printed.stdout, "? ?  42 \n");
});

test("the seed, the profile and a list of replies are used", async () => {
  const [path, printed] = [program("RANDOMIZE / INPUT A / PRINT A/3;RND"), []];
  for (const seed of [1, 1, 2]) {
    const client = new Client();
    await client.start();
    await client.open(path, { seed, profile: "bas55", input: ["1"] }, undefined, "terminated");
    printed.push(client.printed.stdout);
    await client.stop();
  }
  assert.ok(printed[0] === printed[1] && printed[0] !== printed[2] && printed[0].includes(".33333333 "), printed.join());
});

session("the thread is announced after the configuration is done, and before the first stop", async (client) => {
  const order = [];
  client.on("message", ({ command, event }) => order.push(command ?? event));
  const [{ body }] = await Promise.all([client.waitForEvent("thread"), client.open(program("STOP"), ENTRY)]);
  assert.deepEqual(body, { reason: "started", threadId: 1 });
  assert.deepEqual(order.slice(-3), ["configurationDone", "thread", "stopped"]);
});

session("the console says why a variable has its value, and goes to a step that it names", async (client) => {
  const path = program("LET A=2 / LET B=A+1 / LET A=9 / PRINT B");
  await client.open(path, {}, () => client.setBreakpointsRequest({ source: { path }, breakpoints: [{ line: 4 }] }));
  const [, step] = /^B = 3, stored in line 20 .*\n {2}from A = 2, stored in line 10 \[step (\d+)\]$/.exec(await client.value("why B"));
  await Promise.all([client.waitForEvent("stopped"), client.value(`goto ${step}`)]);
  assert.deepEqual([(await client.frames())[0].line, await client.value("A")], [2, "2"]);
  await assert.rejects(client.value("why Q"), /no variable Q/);
});

session("a client may name files by URIs", async (client) => {
  const [path, replies] = [`${folder}/é 100%.bas`, `${folder}/two words`];
  copyFileSync(program("INPUT A / PRINT A"), path);
  writeFileSync(replies, "6\n");
  const uri = pathToFileURL(path).href;
  await client.initializeRequest({ adapterID: "vdl-basic", pathFormat: "uri" });
  await assert.rejects(client.launchRequest({ program: "untitled://1" }), /not a `file:` URI/);
  await assert.rejects(client.launchRequest({ program: "file:///a%F" }), /`%`/);
  await assert.rejects(client.launchRequest({ program: "file:a.bas" }), /full path/);
  await client.launchRequest({ program: uri, input: pathToFileURL(replies).href });
  await client.setBreakpointsRequest({ source: { path: uri }, breakpoints: [{ line: 2 }] });
  assert.equal(await client.move("configurationDone"), "breakpoint 2");
  assert.deepEqual([(await client.frames())[0].source.path, await client.value("A")], [uri, "6"]);
});

session("a program that has been terminated moves no more", async (client) => {
  await client.open(program("PRINT 1"), ENTRY);
  await Promise.all([client.waitForEvent("terminated"), client.terminateRequest()]);
  for (const command of ["continue", "next", "stepIn", "stepOut", "stepBack", "reverseContinue"]) {
    await assert.rejects(client.send(command, { threadId: 1 }), /has been terminated/);
  }
  assert.deepEqual([(await client.frames())[0].line, client.printed.stdout], [1, ""]);
});

session("a comparison is evaluated as true or false", async (client) => {
  const path = program('LET A=4 / LET B$="X" / STOP');
  await client.open(path, {}, () => client.setBreakpointsRequest({ source: { path }, breakpoints: [{ line: 3 }] }));
  const values = await Promise.all(["A>3", "A*2<=3", 'B$="X"', 'B$<>"X"', '"A>3"'].map((text) => client.value(text)));
  assert.deepEqual(values, ["true", "false", "true", "false", '"A>3"']);
  await assert.rejects(client.value("Z>3"), /no variable Z/);
  await assert.rejects(client.value("A>"), /read as `IF A> THEN 10`/);
});

session("the manual's template for Helix answers INPUT", async (client) => {
  const [, keys] = readFileSync("docs/editors.md", "utf8").match(/^args = \{ (.*\binput\b.*) \}$/m);
  writeFileSync(`${folder}/helix.in`, "6\n");
  const given = [program("INPUT A / PRINT A*7"), `${folder}/helix.in`];
  const filled = keys.replace(/(\w+) =/g, '"$1":').replace(/"\{(\d)\}"/g, (_, n) => JSON.stringify(given[n]));
  await client.open(undefined, JSON.parse(`{${filled}}`));
  assert.deepEqual([await client.finish(), client.printed.stdout], [0, "?  42 \n"]);
});

// VS Code looks for a `program` in the extension's folder, and for a bare `runtime` on PATH.
test("the manifest for VS Code starts the command from PATH", () => {
  const [{ runtime, program, args }] = JSON.parse(readFileSync("editors/vscode/package.json", "utf8")).contributes.debuggers;
  assert.deepEqual({ runtime, program, args }, { runtime: "vdl-basic", program: undefined, args: ["dap"] });
});

session("what cannot be done gets an error that names the cause", async (client) => {
  await client.initializeRequest();
  await assert.rejects(client.continueRequest({ threadId: 1 }), /no program has been launched/);
  await assert.rejects(client.launchRequest({ program: `${folder}/none.bas` }), /none\.bas/);
  await assert.rejects(client.launchRequest({ program: program("GOTO 15") }), /there is no line 15/);
  await assert.rejects(client.launchRequest({ program: program("STOP"), dialect: "cobol" }), /cobol/);
  await assert.rejects(client.launchRequest({ program: "-" }), /standard input/);
  await assert.rejects(client.customRequest("disassemble"), /not supported/);
});

session("a malformed or oversized message gets an error, and the next is served", async (client) => {
  await client.initializeRequest();
  await client.threadsRequest();
  const bad = [
    ["Content-Length: 3\r\n\r\n{{{", /not a request/],
    ["Content-Length: 2\r\n\r\n[]", /not a request/],
    ["Content-Length: many\r\n\r\n", /no Content-Length/],
    [`Content-Length: 5000000\r\n\r\n${" ".repeat(5_000_000)}`, /the most is 4194304/],
  ];
  for (const [bytes, cause] of bad) {
    const answered = once(client, "message");
    client.outputStream.write(bytes);
    assert.match((await answered)[0].message, cause);
    assert.ok((await client.threadsRequest()).success);
  }
});

test("every message has its published type", () => {
  const { count, errors } = typeErrors();
  assert.ok(count > 100);
  assert.deepEqual(errors, []);
});
