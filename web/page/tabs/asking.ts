// The tabs that ask about the program as a whole. They share a worker, which a new question ends if it
// is still busy. An answer stands only as long as all that it was asked about.

import { element } from "../../../src/trace/views.js";
import type { Place } from "../link.js";
import { Abandoned, Machine } from "../machine.js";
import { button, byId, causeOf } from "../parts.js";
import type { Hazard, Work } from "../protocol.js";
import type { Sheet } from "../shelf.js";

/** What an answer can do to the rest of the page. */
export interface Page {
  /** Steps the same program with these changes, from this position. */
  goTo(changes: Partial<Work>, step: number): void;
  open(place: Place): void;
  paste(output: string): void;
  markHazards(hazards: Hazard[]): void;
}

export interface Question {
  /** The name of its tab. */
  name: string;
  /** All that the answer depends on. */
  subject(sheet: Sheet): unknown;
  /** Gives the answer a part at a time. */
  answer(sheet: Sheet, machine: Machine<"questions">, page: Page): AsyncIterable<(Node | string)[]>;
  /** Takes back whatever the answer did outside its pane. */
  withdraw?(page: Page): void;
}

export class Asker {
  private readonly machine = new Machine("questions");
  /** The subject of each answer that stands, or is being worked out. */
  private readonly answered = new Map<Question, { subject: string }>();

  constructor(private readonly questions: Question[], private readonly page: Page) {}

  /** Takes away each answer that no longer holds, or every answer. */
  outdate(sheet: Sheet | null): void {
    for (const [question, { subject }] of this.answered) {
      if (sheet && subject === JSON.stringify(question.subject(sheet))) continue;
      if (byId(`${question.name}-answer`).querySelector(".working")) this.machine.abandon();
      this.withdraw(question);
    }
  }

  /** Answers the question of the tab that is showing, unless that has been done. */
  follow(sheet: Sheet): void {
    this.outdate(sheet);
    const question = this.questions.find(({ name }) => name === sheet.tab);
    if (question && !this.answered.has(question)) void this.ask(question, sheet);
  }

  private withdraw(question: Question): void {
    this.answered.delete(question);
    byId(`${question.name}-answer`).replaceChildren();
    question.withdraw?.(this.page);
  }

  private async ask(question: Question, sheet: Sheet): Promise<void> {
    const [pane, asked] = [byId(`${question.name}-answer`), { subject: JSON.stringify(question.subject(sheet)) }];
    const working = element("p", "working", "Working… ", button("Stop", () => this.machine.abandon()));
    this.machine.abandon();
    this.answered.set(question, asked);
    pane.replaceChildren(working);
    try {
      for await (const parts of question.answer(sheet, this.machine, this.page)) working.before(...parts);
      working.remove();
    } catch (error) {
      if (this.answered.get(question) !== asked) return;
      // An answer that was cut off for another tab's is asked for again when its own is next shown.
      if (pane.closest("[hidden]")) return this.withdraw(question);
      const [className, words] = error instanceof Abandoned ? ["", "Stopped."] : ["exception", causeOf(error)];
      working.replaceWith(element("p", className, `${words} `, button("Try again", () => void this.ask(question, sheet))));
    }
  }
}
