// The requests that the WebAssembly module takes, and its answers. web/src/ has the other side.

import type { Component, ControlNode, Explanation, Rule, Variable } from "../../src/trace/views.js";

/** A program with all that its run depends on. */
export interface Work {
  program: string;
  dialect: string;
  /** The name of a built-in profile, or the text of a profile file. */
  profile: string;
  lenient: boolean;
  replies: string[];
  seed: number;
}

export interface Diagnostic {
  severity: "error" | "fatal" | "nonfatal" | "note";
  code: string;
  message: string;
  line: number | null;
  row: number | null;
  column: number | null;
  hint?: string;
  rule?: Rule | null;
}

export type Ending = "end" | "stop" | "fatal" | "limit" | "stuck";
export type Movement = "stay" | "forward" | "back" | "run" | { to: number };

/** One moment of a run. */
export interface View {
  position: number;
  row: number | null;
  ending: Ending | null;
  needs_reply: boolean;
  limit: string | null;
  explanation: Explanation | null;
  variables: Variable[];
  control: ControlNode[];
  values: string[];
  xi: Component[];
  earlier: string;
  printed: string;
  exceptions: Diagnostic[];
  /** Whether the movement has gone as far as it will. */
  arrived: boolean;
}

export interface Run {
  output: string;
  exceptions: Diagnostic[];
  ending: Ending;
}

export interface Parting {
  step: number;
  at: number | null;
  line: number | null;
  sides: { document: string; did: string; rule: Rule | null }[];
}

export interface Side {
  dialect: string;
  document: string;
  errors?: Diagnostic[];
  run?: Run;
  parting?: Parting | null;
}

export interface Judgement {
  verdict: "conforms" | "violates" | "departs" | "extension" | "inconclusive";
  detail: string;
  line: number | null;
  allowed: string | null;
  seen: string | null;
  rule: Rule | null;
}

export interface Choice {
  name: string;
  about: string;
}

export interface Citation {
  dialect: string;
  document: string;
  clause: string;
  force: string;
  /** The rule as this document has it, if that differs. */
  wording: string | null;
  borrowed: boolean;
  reading: boolean;
}

export interface Requirement {
  id: string;
  /** Its name in the source. */
  name: string;
  sentence: string;
  citations: Citation[];
  ansi: string | null;
  unshowable: string | null;
  example: {
    dialect: string;
    program: string;
    replies: string[];
    profile: string | null;
    output: string | null;
    exceptions: string[];
    outcome: string;
  } | null;
}

/** For each kind of request, what goes with it and what comes back. */
export interface Requests {
  choices: [object, { dialects: Choice[]; profiles: Choice[] }];
  catalogue: [object, Requirement[]];
  check: [{ work: Work }, Diagnostic[]];
  compare: [{ work: Work }, Side[]];
  explore: [{ work: Work }, { outcomes: (Run & { variables: string[]; way: string[] })[]; limit: string | null }];
  syntax: [{ work: Work }, string];
  judge: [{ work: Work; output: string; messages: string }, Judgement];
  start: [{ work: Work }, View];
  move: [{ movement: Movement; by_statement: boolean }, View];
  reply: [{ text: string }, null];
  output: [object, string];
}

export type Reply<Answer = unknown> = { answer: Answer } | { error: string; crashed?: boolean };
