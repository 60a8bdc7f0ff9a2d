// "Portable?": does the program do the same on every conforming implementation, and in every order?

import { element } from "../../../src/trace/views.js";
import { button, counted, each, runParts, sentence } from "../parts.js";
import type { Hazard, OrderOutcome, Orders, Portability } from "../protocol.js";
import type { Page, Question } from "./asking.js";

function verdictInWords({ verdict, hazards, draws, notes }: Portability, replies: number): string {
  const givens = [...(replies ? ["these replies"] : []), ...(draws ? ["the same values of RND"] : [])];
  const given = `${givens.length ? ` if it is given ${givens.join(" and ")}` : ""}${notes.length ? ", apart from what is listed below" : ""}`;
  if (verdict === "portable") return `Portable. Every run that the standard allows does the same${given}.`;
  if (verdict === "not-portable") return `Not portable. It has ${counted(hazards.length, "hazard")}, marked in the editor.`;
  return "Not settled. No two runs were seen to differ, but not all could be shown to agree.";
}

function hazardCard({ line, message, hint, cited, runs }: Hazard, page: Page): HTMLElement {
  const rows = runs.map(({ does, profile, position }, n) => {
    const name = `run ${"AB"[n]}`;
    const how = profile === "default" ? "the default profile" : profile.replaceAll(",", ", ");
    return element("p", "", element("b", "", `In ${name}`), `, with ${how}, ${does}. `, button(`Step ${name}`, () => page.goTo({ profile }, position)));
  });
  return element("article", "hazard",
    element("h3", "", `Line ${line}: ${message}`),
    element("p", "rule", `${cited} leaves this to the implementation.`),
    ...rows,
    element("p", "", element("b", "", "To make it safe: "), `${hint}.`));
}

function outcomeCard({ way, run, variables }: OrderOutcome, n: number): HTMLElement {
  return element("article", "",
    element("h3", "", `Outcome ${n + 1}`),
    ...(way.shown.length ? each(way, "departure", (text) => element("p", "", sentence(text))) : [element("p", "", "From left to right.")]),
    ...runParts(run),
    element("div", "held", ...each(variables, "variable", (text) => element("p", "faint", text))));
}

function orderParts({ outcomes, limit }: Orders): HTMLElement[] {
  const count = counted(outcomes.length, "outcome");
  const summary = limit ? `${count} so far. The list is partial: ${limit}.` : `The operands of an expression may be evaluated in any order. Over all those orders there ${outcomes.length === 1 ? "is" : "are"} ${count}.`;
  return [element("h2", "", "Every order"), element("p", "summary", summary), element("div", "cards", ...outcomes.map(outcomeCard))];
}

export const portable: Question = {
  name: "portable",
  // It is about every profile, so stepping one of its runs leaves it standing.
  subject: ({ work }) => ({ ...work, profile: null }),
  async *answer({ work }, machine, page) {
    const found = await machine.ask("Portable", { work });
    const { verdict, hazards, unsettled, notes } = found;
    const item = (text: string) => element("li", "", sentence(text));
    page.markHazards(hazards);
    yield [
      element("p", `verdict ${verdict}`, verdictInWords(found, work.replies.length)),
      ...hazards.map((hazard) => hazardCard(hazard, page)),
      ...(unsettled.shown.length ? [element("h2", "", "Not settled"), element("ul", "", ...each(unsettled, "doubt", item, "li"))] : []),
      ...(notes.length ? [element("h2", "", "What may differ, and does not count"), element("ul", "", ...notes.map(item))] : []),
    ];
    yield orderParts(await machine.ask("Orders", { work: { ...work, profile: "default" } }));
  },
  withdraw: (page) => page.markHazards([]),
};
