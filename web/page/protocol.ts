// Made from the types in web/src/. Do not edit it: run `npm run protocol` after web/build.

export const DIALECTS = [
  {
    "name": "ecma55",
    "about": "ECMA-55"
  },
  {
    "name": "iso6373",
    "about": "ISO 6373"
  },
  {
    "name": "umass73",
    "about": "UMass 1973"
  },
  {
    "name": "lee72",
    "about": "Lee 1972"
  }
];

export const PROFILES = [
  {
    "name": "default",
    "about": "double precision, six digits printed, five zones of 15"
  },
  {
    "name": "minimal",
    "about": "the least that ECMA-55 allows: six decimal digits, no initial values"
  },
  {
    "name": "single",
    "about": "single precision, as on many machines of the time"
  },
  {
    "name": "bas55",
    "about": "the choices of the bas55 interpreter, version 2.00"
  }
];

export interface Stepping {
  Decode: [{ bytes: Array<number> }, string];
  Start: [{ work: Work }, Started];
  Move: [{ movement: Movement, breakpoints: Array<number>, showing: Showing }, View];
  Reply: [{ text: string }, Array<string>];
  Why: [{ position: number }, Why];
  Output: [object, string];
  Measure: [{ work: Work }, Length];
}

export interface Questions {
  Definitions: [{ work: Work }, Definitions];
  Portable: [{ work: Work }, Portability];
  Orders: [{ work: Work }, Orders];
  Properties: [{ work: Work, file: string }, Properties];
  Syntax: [{ work: Work }, string];
  Judge: [{ work: Work, output: string, messages: string }, Judgement];
  Book: [object, Book];
  Protocol: [object, string];
}

export type Book = { documents: Array<Publication>, requirements: Array<Entry>, };

export type Cell = { name: string, value: string | null,
/**
 * Whether the step has set it.
 */
fresh: boolean, };

export type Chapter = { number: string, title: string, productions: Array<Production>,
/**
 * The ids of its requirements.
 */
rules: Array<string>, };

export type Citation = { dialect: string, document: string, clause: string, force: string,
/**
 * The rule as this document has it, if that differs.
 */
wording: string | null, borrowed: boolean, reading: boolean, };

export type Component = { selector: string, rows: Array<string>, left_out: number, };

export type ControlNode = { text: string, depth: number, may_go_next: boolean, };

/**
 * The subscripts of a window's first element.
 */
export type Corner = { row: number, column: number, };

export type Counterexample = {
/**
 * Such as `n = 0`.
 */
holes: Array<string>,
/**
 * It tests the claim at its end, if that is a comparison.
 */
program: string,
/**
 * The program that the claim compares it with.
 */
other: string | null, replies: Array<string>,
/**
 * The profile under which the claim is broken, as a work has it.
 */
profile: string, claim: string, seen: string,
/**
 * What the standard leaves open there.
 */
choice: string | null, };

export type Definitions = { sides: Array<Side>,
/**
 * Those in spacing come last.
 */
differences: Part<Difference>, };

export type Difference = { kind: Kind, variable: string | null, line: number | null, times: number,
/**
 * The variables that the statement reads, and that differed already.
 */
earlier: Array<string>, versions: Array<Version>, };

/**
 * One requirement.
 */
export type Entry = { id: string,
/**
 * Its name in the source.
 */
name: string, sentence: string, citations: Array<Citation>, ansi: string | null, example: Example | null, property: Stated | null,
/**
 * Why no program can show it, if none can.
 */
unshowable: string | null, };

export type Example = { dialect: string, program: string, replies: Array<string>,
/**
 * As a work has it.
 */
profile: string,
/**
 * Each value of that profile with which the result was seen to change, such as `margin = 75`.
 */
depends_on: Array<string>, output: string | null, exceptions: Array<string>, outcome: string,
/**
 * Where the rule has just been applied, unless it is one on the program as a whole.
 */
moment: Moment | null, };

export type Expansion = {
/**
 * The number of Lee's rule.
 */
rule: number | null, expansion: Array<string>, returned: string | null, };

export type Hazard = { line: number, row: number | null, message: string, hint: string,
/**
 * The document and the clause that leave it open.
 */
cited: string, runs: Array<HazardRun>, };

export type HazardRun = { does: string,
/**
 * As a work has it.
 */
profile: string,
/**
 * The position just after the step at which it parts from the other.
 */
position: number, };

export type Judgement = { verdict: string,
/**
 * If the program is not standard, why not. Its output is then not checked.
 */
rejection: string | null, detail: string,
/**
 * If some words were taken for the report of an exception, the first line that could have one.
 */
reported_from: number | null,
/**
 * Whether the run comes to an INPUT.
 */
asks: boolean, line: number | null, allowed: string | null, seen: string | null, rule: Rule | null, };

export type Kind = "exception" | "value" | "output" | "spacing" | "flow";

/**
 * How far a run can go with the replies that it has.
 */
export type Length = { steps: number,
/**
 * Whether it ends there.
 */
is_whole: boolean, };

export type Loop = { variable: string, value: string | null,
/**
 * Its FOR, and the limit that it keeps.
 */
line: string, limit: string, };

/**
 * An error, an exception or a note.
 */
export type Message = { severity: string, is_error: boolean,
/**
 * Whether a lenient reading accepts what it reports.
 */
is_waivable: boolean, message: string, hint: string | null, line: number | null, row: number | null, column: number | null, rule: Rule | null, };

export type Moment = { position: number, line: number,
/**
 * A rule on a statement's form is applied by no one instruction.
 */
by_statement: boolean, };

export type Movement = "stay" | "forward" | "back" | "run" | "run_back" | { "to": number } | { "near": number } | { "store": string } | { "printing": number };

export type OrderOutcome = {
/**
 * Where it departs from the profile's order.
 */
way: Part<string>, run: Run, variables: Part<string>, };

export type Orders = { outcomes: Array<OrderOutcome>,
/**
 * Why the list is partial, if it is.
 */
limit: string | null, };

/**
 * A list that may have been cut.
 */
export type Part<T> = { shown: Array<T>, left_out: number, };

export type Portability = { verdict: string,
/**
 * Whether the verdict takes the same values of RND for granted.
 */
draws: boolean, hazards: Array<Hazard>,
/**
 * What was neither shown to be harmless nor seen to do harm.
 */
unsettled: Part<string>,
/**
 * What may differ and does not count.
 */
notes: Array<string>, };

export type Production = { name: string,
/**
 * Its right side.
 */
text: Array<Word>,
/**
 * Its diagram, and the width of that in pixels.
 */
svg: string, width: number,
/**
 * Whether it is one word, with no spaces between its parts.
 */
is_token: boolean,
/**
 * The ids of the dialect's rules that forbid some of what it allows.
 */
narrowed_by: Array<string>, };

export type Properties = { results: Array<Tested>,
/**
 * What is wrong with the file, if anything is.
 */
mistake: Message | null, };

export type Publication = { dialect: string, title: string, chapters: Array<Chapter>, };

export type Raised = { exception: Message, position: number, };

export type Rule = { id: string,
/**
 * The document and the clause.
 */
cited: string, sentence: string, };

/**
 * A whole run, or as much of it as there are replies and time for.
 */
export type Run = { output: string,
/**
 * How many more characters it printed.
 */
output_left_out: number, exceptions: Part<Message>, ending: string,
/**
 * Whether it was followed to its end.
 */
is_whole: boolean, };

/**
 * How the page wants a moment to be shown.
 */
export type Showing = { by_statement: boolean,
/**
 * Where the window of each array starts.
 */
corners: { [key in string]: Corner },
/**
 * Whether a window moves to an element that the step has set.
 */
follows_stores: boolean, };

/**
 * One document's run, or the errors for which it has none.
 */
export type Side = { document: string, errors: Part<Message>, run: Run | null, };

/**
 * The subscripts that a window has in one direction, and those that the array has.
 */
export type Span = { from: number, to: number, lowest: number, highest: number, };

export type Started = {
/**
 * The program's errors and notes.
 */
messages: Part<Message>,
/**
 * Why there is no run, if there is none.
 */
failure: string | null,
/**
 * Whether a lenient reading would accept the program.
 */
needs_lenience: boolean,
/**
 * The dialects that would, if that would not.
 */
dialects: Array<string>, };

/**
 * A built-in property, and the first dialect that it is for.
 */
export type Stated = { source: string, dialect: string, };

export type StepEvent = { words: string,
/**
 * If it has a value to ask about, the position just after it.
 */
position: number | null, };

export type Table = { name: string, rows: Span,
/**
 * A list has none.
 */
columns: Span | null, cells: Array<Array<Cell>>, };

export type Tested = { name: string, result: string, detail: string, counterexample: Counterexample | null, };

/**
 * What a statement or an instruction did, and by which rules.
 */
export type Told = { title: string,
/**
 * The line that it is, or is a part of.
 */
line: string, instruction: Expansion | null, events: Part<StepEvent>, exceptions: Array<Message>,
/**
 * The chief one first.
 */
rules: Array<Rule>, ended: boolean, };

export type Variable = { name: string, value: string,
/**
 * Whether the step has set it, and what it held before.
 */
fresh: boolean, old: string | null, };

export type Version = { dialect: string, document: string, did: string,
/**
 * What is to be said before the rule, if the document does not itself state it.
 */
silence: string | null, rule: Rule | null,
/**
 * The position just after the statement, in this dialect's run.
 */
position: number, };

/**
 * One moment of a run.
 */
export type View = { position: number,
/**
 * Whether the movement has gone as far as it will.
 */
arrived: boolean,
/**
 * Why the run is here, if there is anything to say.
 */
status: string,
/**
 * The rows of the editor that hold the last step, and the statement that is next.
 */
row: number | null, next_row: number | null,
/**
 * If INPUT is waiting, the reply that it had before, or else nothing.
 */
offered: string | null,
/**
 * The last statement or instruction, as the page is stepping.
 */
step: Told | null,
/**
 * The last instruction.
 */
instruction: Told | null, variables: Array<Variable>, loops: Array<Loop>,
/**
 * The lines of those that have not returned, the latest first.
 */
gosubs: Part<number>, arrays: Array<Table>, control: Part<ControlNode>, values: Part<string>, xi: Array<Component>,
/**
 * The end of the screen before the step, how many characters come before that, and what the step added.
 */
earlier: string, earlier_left_out: number, printed: string,
/**
 * The latest, in order.
 */
exceptions: Part<Raised>, };

/**
 * What a value was made from.
 */
export type Why = {
/**
 * Such as `S = 5`.
 */
subject: string, sources: Array<WhySource>, is_partial: boolean, };

export type WhySource = { words: string,
/**
 * For a store, the position just after it.
 */
position: number | null, };

export type Word = { "literal": string } | { "name": string } | { "words": string } | { "sign": string };

/**
 * A program with all that its run depends on.
 */
export type Work = { program: string, dialect: string,
/**
 * The name of a built-in profile, the text of a profile file, or settings such as `ties=down`.
 */
profile: string, lenient: boolean, replies: Array<string>, seed: number, };
