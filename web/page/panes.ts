// The panes of the Step tab. Their contents are drawn by the views that the trace page has.

import { element, showExplanation, showPrinted, showTree, showVariables, showXi } from "../../src/trace/views.js";
import { explain } from "./editor.js";
import { bookLink, byId, ENDINGS, inWords } from "./parts.js";
import type { Diagnostic, View } from "./protocol.js";

export function showView(view: View): void {
  if (view.explanation) showExplanation(byId("step"), view.explanation, bookLink);
  else byId("step").replaceChildren(element("p", "", "Nothing has run yet. Press Step to carry out the first statement."));
  showTree(byId("control"), view.control);
  byId("values").replaceChildren(...view.values.map((value) => element("li", "", value)));
  showVariables(byId("variables"), view.variables);
  showXi(byId("xi"), view.xi);
  showPrinted(byId("output"), view.earlier, view.printed);
  byId("exceptions").replaceChildren(...view.exceptions.map((each) => element("li", "", inWords(each))));
  byId("position").textContent = `Instruction ${view.position}. ${statusOf(view)}`;
  byId("reply-form").hidden = !view.needs_reply;
}

function statusOf({ ending, limit, needs_reply, arrived }: View): string {
  if (ending) return ENDINGS[ending];
  if (limit) return `Limit reached. ${limit}.`;
  if (needs_reply) return "INPUT is waiting for your reply.";
  return arrived ? "" : "Running…";
}

/** In place of a run, why there is none. */
export function showNoRun(reason: string, errors: Diagnostic[]): void {
  for (const id of ["control", "values", "variables", "xi", "output", "exceptions"]) byId(id).replaceChildren();
  const rows = errors.slice(0, 5).map((each) =>
    element("div", "problem", element("b", "", each.line === null ? "Error" : `Line ${each.line}`), explain(each)));
  byId("step").replaceChildren(...(rows.length ? rows : [element("p", "exception", reason)]));
  byId("position").textContent = "The program cannot run.";
  byId("reply-form").hidden = true;
}
