// The tabs that ask about the program as a whole. They have a worker of their own, which a new
// question ends if it is still busy.

import { element } from "../../src/trace/views.js";
import { explain } from "./editor.js";
import { Abandoned, Machine } from "./machine.js";
import { byId, citation, ENDINGS, inWords } from "./parts.js";
import type { Judgement, Parting, Run, Side, Work } from "./protocol.js";

const machine = new Machine();

const VERDICTS: Record<Judgement["verdict"], string> = {
  conforms: "Allowed: some conforming implementation prints this.",
  violates: "Not allowed: no conforming implementation prints this.",
  departs: "Allowed, but only by going against a recommendation.",
  extension: "Allowed as an extension, if the implementation documents it.",
  inconclusive: "The judge cannot settle this.",
};

function runParts({ output, exceptions, ending }: Run): HTMLElement[] {
  return [
    element("pre", "printed", output),
    ...exceptions.map((each) => element("p", "exception", inWords(each))),
    element("p", "faint", ENDINGS[ending]),
  ];
}

function partingParts({ step, at, line, sides }: Parting, goTo: (step: number) => void): HTMLElement[] {
  const heading = element("p", "", element("b", "", `They part at statement ${step}${line === null ? "" : `, in line ${line}`}. `));
  if (at !== null) heading.append(Object.assign(element("button", "", "Step to it"), { onclick: () => goTo(at - 1) }));
  return [heading, ...sides.flatMap(({ document, did, rule }) => [element("p", "", `${document} ${did}.`), ...(rule ? [citation(rule)] : [])])];
}

function sideCard(side: Side, chosen: Side | undefined, goTo: (step: number) => void): HTMLElement {
  const card = element("article", "", element("h3", "", side.document));
  if (!side.run) {
    card.append(element("p", "exception", "It rejects the program."), ...(side.errors ?? []).slice(0, 3).map(explain));
    return card;
  }
  card.append(...runParts(side.run));
  if (side.parting) card.append(...partingParts(side.parting, goTo));
  else if (side === chosen) card.append(element("p", "faint", "The others are compared with this one."));
  else if (chosen?.run) card.append(element("p", "faint", `No statement differs from ${chosen.document}.`));
  return card;
}

export type Question = "compare" | "explore" | "syntax" | "judge";

async function answer(question: Question, work: Work, goTo: (step: number) => void): Promise<(Node | string)[]> {
  switch (question) {
    case "compare": {
      const sides = await machine.ask("compare", { work });
      return sides.map((side) => sideCard(side, sides.find(({ dialect }) => dialect === work.dialect), goTo));
    }
    case "explore": {
      const { outcomes, limit } = await machine.ask("explore", { work });
      const count = outcomes.length === 1 ? "1 outcome" : `${outcomes.length} outcomes`;
      const summary = limit ? `${count} so far. The list is partial: ${limit}.` : `${count}, over every order of evaluation.`;
      const cards = outcomes.map((outcome, n) => element("article", "",
        element("h3", "", `Outcome ${n + 1}`),
        ...(outcome.way.length ? outcome.way : ["in the profile's order"]).map((text) => element("p", "", text)),
        ...runParts(outcome),
        element("p", "faint", outcome.variables.join(", "))));
      return [element("p", "summary", summary), ...cards];
    }
    case "syntax":
      return [await machine.ask("syntax", { work })];
    case "judge": {
      const [output, messages] = [byId<HTMLTextAreaElement>("their-output").value, byId<HTMLTextAreaElement>("their-messages").value];
      const { verdict, detail, line, allowed, seen, rule } = await machine.ask("judge", { work, output, messages });
      const facts = [["What", detail], ["Line", line], ["Allowed", allowed], ["Seen", seen]].filter(([, fact]) => fact);
      return [
        element("p", `verdict ${verdict}`, element("b", "", verdict), " ", VERDICTS[verdict]),
        ...facts.map(([name, fact]) => element("p", "", element("b", "", `${name}: `), String(fact))),
        ...(rule ? [citation(rule)] : []),
      ];
    }
  }
}

/** Puts the answer in the question's pane. */
export async function ask(question: Question, work: Work, goTo: (step: number) => void): Promise<void> {
  const pane = byId(`${question}-answer`);
  machine.abandon();
  pane.replaceChildren("Working…");
  try {
    pane.replaceChildren(...(await answer(question, work, goTo)));
  } catch (error) {
    if (!(error instanceof Abandoned)) pane.replaceChildren(element("p", "exception", error instanceof Error ? error.message : String(error)));
  }
}
