// The panes that tell of the last step and of the control. The trace page's views draw them.

import { element, leftOut, showExplanation, showTree, showXi } from "../../src/trace/views.js";
import { bookLink, button, byId, each, gosubsInWords, inWords, problem, sentence } from "./parts.js";
import { DIALECTS, type Started, type StepEvent, type View, type Why, type Work } from "./protocol.js";

const NOT_YET = "Nothing has run yet. Press Step to carry out the first statement.";

/** `askWhy` is given the position just after a value was stored or printed. */
export function showStep({ step, instruction, position, arrived, control, gosubs, values, xi }: View, askWhy: (position: number) => void): void {
  const plain = (event: StepEvent) => element("li", "", sentence(`it ${event.words}`));
  const told = (event: StepEvent) => {
    const row = plain(event);
    const at = event.position;
    if (at !== null) row.append(" ", button("Why this value?", () => askWhy(at), at === position ? "why latest" : "why"));
    return row;
  };
  const panes = [["step", step, told], ["instruction", instruction, plain]] as const;
  for (const [id, explanation, show] of panes) {
    const effects = explanation?.events.shown.length ? [element("ul", "events", ...each(explanation.events, "effect", show, "li"))] : [];
    if (explanation) showExplanation(byId(id), { ...explanation, effects }, bookLink);
    else byId(id).replaceChildren(element("p", "", arrived ? NOT_YET : "Running…"));
    if (explanation?.instruction) byId(id).firstElementChild?.after(element("p", "faint", `In ${explanation.line}`));
    byId(id).scrollTop = 0;
  }
  const [first] = step?.events.shown ?? [];
  showGist(step ? `${step.title}${first ? `: it ${first.words}` : ""}` : "");
  for (const id of ["control", "tree"]) {
    showTree(byId(id), control.shown);
    byId(id).prepend(...leftOut("li", control.left_out, "later instruction"));
  }
  byId("values").replaceChildren(...each(values, "value", (value) => element("li", "", value), "li"));
  showXi(byId("xi"), xi);
  byId("gosubs").textContent = gosubsInWords(gosubs);
}

/** On a small screen the panes may be out of sight, so the foot of the page has a row of what they say. */
function showGist(words: string): void {
  Object.assign(byId("gist"), { textContent: words, hidden: words === "" });
}

export function clearPanes(): void {
  for (const id of ["instruction", "control", "tree", "gosubs", "values", "xi"]) byId(id).replaceChildren();
  showGist("");
}

export function showNoProgram(): void {
  byId("step").replaceChildren(
    element("p", "", "Type a program. Each line starts with a number, the letters are capitals, and the last line is END. For example:"),
    element("pre", "printed", '10 PRINT "HELLO"\n20 END'),
  );
}

/** Lists the sources of a value under what the step did. */
export function showWhy({ subject, sources, is_partial }: Why, goTo: (position: number) => void): void {
  const rows = sources.map(({ words, position }) => element("li", "", position === null ? words : button(words, () => goTo(position), "link")));
  const answer = element("div", "",
    element("p", "", element("b", "", subject), rows.length ? " was made from:" : " comes from constants alone."),
    element("ul", "", ...rows),
    ...(is_partial ? [element("p", "cut", `There are more. These are the first ${rows.length}.`)] : []));
  document.getElementById("why")?.remove();
  byId("step").querySelector(".events")?.after(Object.assign(answer, { id: "why", tabIndex: -1 }));
  answer.focus();
}

/** In place of a run, why there is none, and any button that would give one. */
export function showNoRun(reason: string, started: Started | null, change: (changes: Partial<Work>) => void): void {
  const [first] = started?.messages.shown ?? [];
  const remedies = [
    ...(started ? [] : [button("Try again", () => change({}))]),
    ...(started?.needs_lenience ? [button("Turn on Lenient", () => change({ lenient: true }))] : []),
  ];
  const dialects = DIALECTS.filter(({ name }) => started?.dialects.includes(name))
    .map(({ name, about }) => button(`Read it as ${about}`, () => change({ dialect: name })));
  showGist(first ? inWords(first) : "");
  byId("step").replaceChildren(
    element("p", "exception remedies", reason, ...remedies),
    ...(started ? each(started.messages, "error", problem) : []),
    ...(dialects.length ? [element("p", "remedies", "If it was written for an older BASIC:", ...dialects)] : []),
  );
}
