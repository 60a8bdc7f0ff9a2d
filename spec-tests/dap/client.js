// The protocol's own test client, on `vdl-basic dap`. `VDL_BASIC` names the command.

import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

import { DebugClient } from "@vscode/debugadapter-testsupport";
import ts from "typescript";

export const folder = mkdtempSync(join(tmpdir(), "vdl-dap-"));
process.on("exit", () => rmSync(folder, { recursive: true }));
/** Every response and event that any client has had. */
const messages = [];
let files = 0;

/** A file of statements, one on each row, numbered 10, 20 and so on, with END. */
export function program(statements) {
  const path = join(folder, `${++files}.bas`);
  writeFileSync(path, [...statements.split(" / "), "END"].map((each, n) => `${(n + 1) * 10} ${each}\n`).join(""));
  return path;
}

export class Client extends DebugClient {
  printed = { stdout: "", stderr: "", console: "" };

  constructor() {
    super(process.env.VDL_BASIC ?? "vdl-basic", "dap", "vdl-basic");
    this.defaultTimeout = 30_000;
    this.on("output", ({ body }) => (this.printed[body.category] += body.output));
  }

  dispatch(text) {
    messages.push(JSON.parse(text));
    this.emit("message", messages.at(-1));
    super.dispatch(text);
  }

  /** Launches a program, lets `configure` set breakpoints, and waits for the first such event. */
  async open(path, options = {}, configure = async () => {}, event = "stopped") {
    await Promise.all([this.waitForEvent("initialized"), this.initializeRequest()]);
    await this.launchRequest({ program: path, ...options });
    await configure();
    return (await Promise.all([this.waitForEvent(event), this.configurationDoneRequest()]))[0].body;
  }

  /** Moves, and gives the reason for the stop with the row of the top frame. */
  async move(command, options = {}) {
    const [{ body }] = await Promise.all([this.waitForEvent("stopped"), this.send(command, { threadId: 1, ...options })]);
    return `${body.reason} ${(await this.frames())[0].line}`;
  }

  async finish() {
    const events = [this.waitForEvent("exited"), this.waitForEvent("terminated")];
    return (await Promise.all([...events, this.continueRequest({ threadId: 1 })]))[0].body.exitCode;
  }

  async frames(options = {}) {
    return (await this.stackTraceRequest({ threadId: 1, ...options })).body.stackFrames;
  }

  async scope(name) {
    const { scopes } = (await this.scopesRequest({ frameId: (await this.frames())[0].id })).body;
    const { variablesReference } = scopes.find((scope) => scope.name === name);
    const { variables } = (await this.variablesRequest({ variablesReference })).body;
    return Object.fromEntries(variables.map((variable) => [variable.name, variable]));
  }

  async value(expression) {
    return (await this.evaluateRequest({ expression, context: "watch" })).body.result;
  }
}

/** What the compiler says when each message so far is given its published type. */
export function typeErrors() {
  const declared = messages.map((message, n) => {
    const name = message.success === false ? "error" : (message.command ?? message.event);
    const type = name[0].toUpperCase() + name.slice(1) + (message.type === "event" ? "Event" : "Response");
    return `export const m${n}: DebugProtocol.${type} = ${JSON.stringify(message)};`;
  });
  const types = join(process.cwd(), "node_modules/@vscode/debugprotocol/lib/debugProtocol");
  const path = join(folder, "messages.ts");
  writeFileSync(path, [`import type { DebugProtocol } from ${JSON.stringify(types)};`, ...declared].join("\n"));
  const errors = ts.getPreEmitDiagnostics(ts.createProgram([path], { strict: true, noEmit: true, types: [] }));
  return { count: messages.length, errors: errors.map((error) => ts.flattenDiagnosticMessageText(error.messageText, "\n")) };
}
