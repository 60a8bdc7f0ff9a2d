// The part of "Lee's objects" that is not about one step: the program in his abstract syntax.

import type { Question } from "./asking.js";

export const objects: Question = {
  name: "objects",
  subject: ({ work }) => [work.program, work.dialect, work.lenient],
  async *answer({ work }, machine) {
    yield [await machine.ask("Syntax", { work })];
  },
};
