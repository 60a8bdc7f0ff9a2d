// The words that the site uses, for a reader who has not met them.

import { html } from "./html.js";
import { write } from "./pages.js";

export const WORDS: Record<string, string> = {
  rejected: "A program is rejected if some line breaks a rule, and then none of it runs. The playground marks each such line and says why. The commonest causes are small letters, a missing LET or END, and a jump to a line that is not there.",
  lenient: "A lenient reading accepts small letters, missing spaces, long lines, a missing LET or END, and any character in a string, a remark or a reply. It changes the meaning of no standard program.",
  dialect: "One of the four documents that define a BASIC here: ECMA-55, ISO 6373, the UMass specification of 1973, and Lee's definition of 1972.",
  profile: "The choices that a document leaves to an implementation, such as the precision of numbers, the width of the page, and whether a variable starts at zero.",
  exception: "Something that goes wrong during a run, such as a division by zero. A fatal one ends the run. After a nonfatal one the run goes on.",
  clause: "A numbered part of a document, such as 13.4. It holds several rules, or requirements.",
  remark: "A comment: a line that starts with REM, and does nothing.",
  exrad: "The E and the integer after it in a number such as 1.5E3, which give a power of ten.",
  involution: "Raising to a power, as in 2^3.",
  datum: "One value in a DATA line or in a reply to INPUT.",
  separator: "A comma or a semicolon in PRINT. One at the end of the list keeps the next PRINT on the same line.",
  instruction: "One step of the machine. A statement is carried out as several. Some replace themselves by others, and some return a value or change the state.",
  portable: "A program is portable if it does the same on every implementation that conforms. A hazard is a place where two of those would part.",
  breakpoint: "A mark on a line, which stops a run just before that line. Click the ring beside the line in the playground.",
};

export function writeWords(): void {
  write("words", "Words", html`<h1>Words</h1>${Object.entries(WORDS).map(([word, meaning]) => html`<p id="${word}"><b>${word}.</b> ${meaning}</p>`)}`);
}
