// Writes the book into the site.

import { readFileSync, writeFileSync } from "node:fs";

import { Marked } from "marked";

import { placeOf } from "../page/link.js";
import { writeDocument } from "./chapters.js";
import type { Findable } from "./findable.js";
import { Html, html } from "./html.js";
import { block, chapterName, chapterPage, documents, notationPage, opens, requirements, site, write } from "./pages.js";
import { writeRequirement } from "./requirement.js";
import { WORDS, writeWords } from "./words.js";

/** What a reader may search for, where the rules have a word of the standard's. */
const OTHER_WORDS = {
  separator: "semicolon comma", remark: "comment", involution: "power exponent", exrad: "exponent scientific",
  subscript: "index array", gosub: "subroutine", rnd: "random", "for.": "loop",
};

const otherWords = (text: string) => Object.entries(OTHER_WORDS).flatMap(([word, others]) => (text.toLowerCase().includes(word) ? others : [])).join(" ");

/** The parts of the manual's page on properties that are not about the command. */
function writeProperties(): void {
  const parts = readFileSync("docs/properties.md", "utf8").split(/^(?=## )/m).filter((part) => /^## (The file|Holes|Results)\n/.test(part));
  if (parts.length !== 3) throw new Error("docs/properties.md lacks a part that the book shows");
  // Its links lead to other pages of the manual, which the site does not have.
  const marked = new Marked({ renderer: { link: ({ text }) => text } });
  const property = readFileSync("examples/properties/restore.toml", "utf8");
  write("properties", "Properties", html`<h1>Properties</h1>
<p>A property is a program with holes, and claims that must hold however the holes are filled. This one says that after RESTORE,
READ takes the first datum again. Its holes are <code>{a}</code>, <code>{b}</code> and <code>{list}</code>.</p>
${block(property)}
<p>${opens({ ...placeOf({}), name: "A property", tab: "properties", property }, "Test it in the playground")}</p>
<div class="manual">${new Html(marked.parse(parts.join(""), { async: false }))}</div>`);
}

function writeSearch(): void {
  const rules = requirements.map(({ id, sentence, citations }): Findable => ({
    href: `${id}.html`,
    title: id,
    text: sentence,
    source: citations.filter(({ borrowed }) => !borrowed).map(({ document, clause }) => `${document} ${clause}`).join(" · "),
    also: [...citations.map(({ wording }) => wording), documents[0]?.chapters.find((it) => it.rules.includes(id))?.title, otherWords(`${id} ${sentence}`)].join(" "),
  }));
  const chapters = documents.flatMap((document) => [
    { href: `${notationPage(document)}.html`, title: "Notation and spaces", text: "How to read the syntax, and where spaces may go.", source: document.title, also: "grammar railroad diagram" },
    ...document.chapters.map((chapter): Findable => {
      const names = chapter.productions.map(({ name }) => name);
      const keywords = chapter.productions.flatMap(({ text }) => text.flatMap((word) => ("literal" in word ? word.literal : [])));
      const text = names.length ? `The syntax of ${names.join(", ")}.` : "";
      const also = [names.length ? "grammar write example" : "", ...keywords, otherWords(chapter.rules.join(" "))].join(" ");
      return { href: `${chapterPage(document, chapter)}.html`, title: chapterName(chapter), text, source: document.title, also };
    }),
  ]);
  const properties = { href: "properties.html", title: "Properties", text: "How to write a property: its holes, its claims and its results.", source: "", also: "" };
  const words = Object.entries(WORDS).map(([title, text]): Findable => ({ href: `words.html#${title}`, title, text, source: "Words", also: "" }));
  writeFileSync(`${site}/book/search.json`, JSON.stringify([...rules, ...chapters, ...words, properties]));
  write("search", "Search", html`<h1>Search</h1>
<p id="count" role="status"></p>
<ul id="results" class="results"></ul>
<noscript>The search needs JavaScript. Each document's list of chapters does not.</noscript>
<script type="module" src="search.js"></script>`);
}

requirements.forEach(writeRequirement);
documents.forEach(writeDocument);
writeProperties();
writeWords();
writeSearch();
