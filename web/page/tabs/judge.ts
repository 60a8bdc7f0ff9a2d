// "Is this allowed?": the judge's verdict on output that has been pasted.

import { element } from "../../../src/trace/views.js";
import { button, citation, labelled } from "../parts.js";
import type { Question } from "./asking.js";

const VERDICTS: Record<string, string> = {
  conforms: "Allowed: some conforming implementation prints this.",
  violates: "Not allowed: no conforming implementation prints this.",
  departs: "Allowed, but only by going against a recommendation.",
  extension: "Allowed as an extension, if the implementation documents it.",
  inconclusive: "The judge cannot settle this.",
};

export const judge: Question = {
  name: "judge",
  subject: ({ work, output, messages }) => [{ ...work, profile: null, seed: null }, output, messages],
  async *answer({ work, output, messages }, machine, page) {
    if (!output && !messages) {
      // The judge takes no notice of empty rows at the end.
      return yield [element("p", "faint", "The verdict comes as you paste. ", button("It printed nothing", () => page.paste("\n")))];
    }
    const { verdict, rejection, reported_from, asks, detail, line, allowed, seen, rule } = await machine.ask("Judge", { work, output, messages });
    if (rejection) {
      const why = "An implementation may refuse such a program, or run it in its own way as an extension.";
      return yield [element("p", "verdict", element("b", "", "Not checked."), ` ${rejection}`), element("p", "", why)];
    }
    const replies = work.replies.length
      ? `The other BASIC must have been given these replies: ${work.replies.join(" / ")}. To give others, press Restart and then Run.`
      : "This program asks for replies. Press Run, and give those that the other BASIC had.";
    const notes = [
      ...(asks ? [replies] : []),
      ...(reported_from === null ? [] : [`An implementation may report an exception from line ${reported_from} on, in any words. Some of the text was taken for such a report.`]),
      ...(verdict === "violates" ? ["Paste only what the program printed. Leave out the other BASIC's own rows, such as RUN and Ok."] : []),
    ];
    yield [
      element("p", `verdict ${verdict}`, element("b", "", verdict), " ", VERDICTS[verdict] ?? ""),
      ...labelled({ What: detail, Line: line, Allowed: allowed, Seen: seen }),
      ...(rule ? [citation(rule)] : []),
      ...notes.map((note) => element("p", "faint", note)),
    ];
  },
};
