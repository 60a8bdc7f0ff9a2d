// Writes the book into the site.

import { readFileSync, writeFileSync } from "node:fs";

import { Marked } from "marked";

import { writeDocument } from "./chapters.js";
import type { Findable } from "./findable.js";
import { Html, html } from "./html.js";
import { chapterName, chapterPage, documents, notationPage, requirements, site, write } from "./pages.js";
import { writeRequirement } from "./requirement.js";

/** The parts of the manual's page on properties that are about the file, and not about the command. */
function writeProperties(): void {
  const parts = readFileSync("docs/properties.md", "utf8").split(/^(?=## )/m).filter((part) => /^## (The file|Holes|Results)\n/.test(part));
  if (parts.length !== 3) throw new Error("docs/properties.md lacks a part that the book shows");
  // Its links lead to other pages of the manual, which the site does not have.
  const marked = new Marked({ renderer: { link: ({ text }) => text } });
  write("properties", "Properties", html`<h1>Properties</h1>
<p>A property is a program with holes, and claims that must hold however the holes are filled. The playground's tab "Properties" tests one.</p>
<div class="manual">${new Html(marked.parse(parts.join(""), { async: false }))}</div>`);
}

function writeSearch(): void {
  const rules = requirements.map(({ id, sentence, citations }): Findable => ({
    href: `${id}.html`,
    title: id,
    text: sentence,
    source: citations.filter(({ borrowed }) => !borrowed).map(({ document, clause }) => `${document} ${clause}`).join(" · "),
    also: [...citations.map(({ wording }) => wording), documents[0]?.chapters.find((it) => it.rules.includes(id))?.title].join(" "),
  }));
  const chapters = documents.flatMap((document) => [
    { href: `${notationPage(document)}.html`, title: "Notation and spaces", text: "How to read the syntax, and where spaces may go.", source: document.title, also: "grammar railroad diagram" },
    ...document.chapters.map((chapter): Findable => {
      const names = chapter.productions.map(({ name }) => name);
      const keywords = chapter.productions.flatMap(({ text }) => text.flatMap((word) => ("literal" in word ? word.literal : [])));
      const text = names.length ? `The syntax of ${names.join(", ")}.` : "";
      return { href: `${chapterPage(document, chapter)}.html`, title: chapterName(chapter), text, source: document.title, also: `${names.length ? "grammar" : ""} ${keywords.join(" ")}` };
    }),
  ]);
  const properties = { href: "properties.html", title: "Properties", text: "How to write a property: its holes, its claims and its results.", source: "", also: "" };
  writeFileSync(`${site}/book/search.json`, JSON.stringify([...rules, ...chapters, properties]));
  write("search", "Search", html`<h1>Search</h1>
<p id="count" role="status"></p>
<ul id="results" class="results"></ul>
<noscript>The search needs JavaScript. Each document's list of chapters does not.</noscript>
<script type="module" src="search.js"></script>`);
}

requirements.forEach(writeRequirement);
documents.forEach(writeDocument);
writeProperties();
writeSearch();
