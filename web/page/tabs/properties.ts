// "Properties": tests what is typed in its field, in the program's dialect.

import { element } from "../../../src/trace/views.js";
import { FIRST_PROPERTY } from "../examples.js";
import { placeOf } from "../link.js";
import { button, labelled, printed, problem, tell } from "../parts.js";
import type { Counterexample, Tested } from "../protocol.js";
import type { Sheet } from "../shelf.js";
import type { Page, Question } from "./asking.js";

export const propertyOf = ({ property }: Sheet) => property ?? FIRST_PROPERTY;

const RESULTS: Record<string, string> = { open: "is open", undecided: "is undecided", vacuous: "is vacuous", skipped: "is skipped" };

function counterexampleParts(found: Counterexample, name: string, sheet: Sheet, page: Page): HTMLElement[] {
  const { holes, program, other, replies, profile, claim, seen, choice } = found;
  const { dialect, lenient } = sheet.work;
  const shown = (text: string, what: string) => {
    const place = { ...placeOf({ program: text, dialect, lenient, profile, replies }), name: `${name}: ${what}`, property: sheet.property };
    const open = () => {
      page.open(place);
      tell(`This is the ${what} of ${name}. The claim: ${claim}. But ${seen}.`);
    };
    return [printed(text), element("p", "", button(`Open this ${what} in the editor`, open))];
  };
  const facts = { With: holes.join(", "), Replies: replies.join(" / "), "The claim": claim, But: seen, "Left open": choice, "In a profile with": profile === "default" ? "" : profile };
  return [
    ...labelled(facts),
    ...shown(program, "counterexample"),
    ...(other === null ? [] : shown(other, "second program")),
  ];
}

function resultCard({ name, result, detail, counterexample }: Tested, sheet: Sheet, page: Page): HTMLElement {
  return element("article", "",
    element("p", `verdict ${result}`, element("b", "", `${name} ${RESULTS[result] ?? result}`), `: ${detail}`.replace(/\.?$/, ".")),
    ...(counterexample ? counterexampleParts(counterexample, name, sheet, page) : []));
}

export const properties: Question = {
  name: "properties",
  subject: (sheet) => [propertyOf(sheet), sheet.work.dialect, sheet.work.lenient],
  async *answer(sheet, machine, page) {
    const { results, mistake } = await machine.ask("Properties", { work: sheet.work, file: propertyOf(sheet) });
    yield mistake ? [problem({ ...mistake, line: null })] : results.map((it) => resultCard(it, sheet, page));
  },
};
