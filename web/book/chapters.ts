// A document's list of chapters, a page for each with its syntax and its rules, and its page on notation.

import { counted } from "../page/parts.js";
import type { Chapter, Production, Publication, Word } from "../page/protocol.js";
import { Html, html } from "./html.js";
import { chapterName, chapterPage, contentsPage, documents, neighbours, notationPage, requirements, write } from "./pages.js";
import { workingProgram } from "./working.js";

const byClause = new Intl.Collator("en", { numeric: true }).compare;

/** These rules as one document has them, in the order of its clauses. */
function stated({ dialect }: Publication, ids: string[]): { id: string; clause: string; sentence: string }[] {
  const all = requirements.filter(({ id }) => ids.includes(id)).flatMap(({ id, sentence, citations }) =>
    citations.filter((it) => it.dialect === dialect).map(({ clause, wording }) => ({ id, clause, sentence: wording ?? sentence })));
  return all.sort((a, b) => byClause(a.clause, b.clause));
}

function ruleList(document: Publication, ids: string[]): Html {
  const rows = stated(document, ids).map(({ id, clause, sentence }) => html`<li><b>${clause}</b> ${sentence} <a href="${id}.html">${id}</a></li>`);
  return html`<ul class="rules">${rows}</ul>`;
}

function wordOf(document: Publication, word: Word): Html {
  if ("literal" in word) return html`<code>${word.literal}</code>`;
  if ("words" in word) return html`<i>${word.words}</i>`;
  if ("sign" in word) return html`${word.sign}`;
  const home = document.chapters.find(({ productions }) => productions.some(({ name }) => name === word.name));
  if (!home) throw new Error(`no chapter of ${document.title} has the production ${word.name}`);
  return html`<a href="${chapterPage(document, home)}.html#${word.name}">${word.name}</a>`;
}

/** Lee writes `st` for `statement`, and only the standards have `then` in the name of IF. */
const kindOf = (name: string) => name.replace(/-st$/, "-statement").replace("if-then", "if");

/** Links to the same production in the other documents. */
function elsewhere(document: Publication, name: string): Html | null {
  const links = documents.filter((it) => it !== document).flatMap((other) => other.chapters.flatMap((chapter) =>
    chapter.productions.filter((it) => kindOf(it.name) === kindOf(name))
      .map((it) => html` <a href="${chapterPage(other, chapter)}.html#${it.name}">${other.title}</a>`)));
  return links.length ? html`<p class="elsewhere">Also in${links}</p>` : null;
}

function productionParts(document: Publication, { name, text, svg, width, is_token, narrowed_by }: Production): Html {
  return html`<div class="production" id="${name}">
<h3>${name}${is_token ? html` <small>one word</small>` : null}</h3>
<p class="form">→ ${text.map((word) => wordOf(document, word))}</p>
<div class="diagram" role="img" aria-label="The same, as a railroad diagram" tabindex="0" style="--width: ${String(width)}px">${new Html(svg)}</div>
${narrowed_by.length ? html`<p>It allows more than the document does. These rules narrow it:</p>${ruleList(document, narrowed_by)}` : null}
${elsewhere(document, name)}
</div>`;
}

function writeChapter(document: Publication, chapter: Chapter, n: number): void {
  const { productions, rules } = chapter;
  const link = (word: string, other?: Chapter): [string, string | undefined, string | undefined] =>
    [word, other && chapterPage(document, other), other && chapterName(other)];
  write(chapterPage(document, chapter), `${document.title}, ${chapterName(chapter)}`, html`
<h1><small><a href="${contentsPage(document.dialect)}.html">${document.title}</a></small> ${chapterName(chapter)}</h1>
${productions.length ? workingProgram("An example", chapter.title, document.dialect, rules) : null}
${productions.length ? html`<h2 id="syntax">Syntax</h2>
<p><a href="${notationPage(document)}.html">How to read it, and where spaces may go</a>${rules.length ? html` · <a href="#rules">Skip to the rules</a>` : null}</p>
${productions.map((it) => productionParts(document, it))}` : null}
${rules.length ? html`<h2 id="rules">Rules</h2>${ruleList(document, rules)}` : null}
${neighbours([link("Previous", document.chapters[n - 1]), link("Next", document.chapters[n + 1])])}`);
}

function writeNotation(document: Publication): void {
  const spacing = requirements.map(({ id }) => id).filter((id) => /^space\.|^goto\.spaces$|^def\.space$/.test(id));
  write(notationPage(document), `${document.title}, notation and spaces`, html`
<h1><small><a href="${contentsPage(document.dialect)}.html">${document.title}</a></small> Notation and spaces</h1>
<p>The productions are those that this definition parses with. They say what the document's own do, but not always in the same way.</p>
<table class="form">
<tr><td><code>PRINT</code></td><td>These very characters. A diagram has them in a round box</td></tr>
<tr><td>term</td><td>Another production. A diagram has it in a square box</td></tr>
<tr><td>a | b</td><td>Either. The first that fits is taken</td></tr>
<tr><td>a?</td><td>Once, or not at all</td></tr>
<tr><td>a*</td><td>Any number of times, or not at all</td></tr>
<tr><td>a+</td><td>Once or more</td></tr>
</table>
<p>To read a diagram, follow any track from left to right.</p>
<h2 id="spaces">Where spaces may go</h2>
<p>The productions leave spaces out. These rules hold for them all.</p>
${ruleList(document, spacing)}`);
}

export function writeDocument(document: Publication): void {
  const { dialect, title, chapters } = document;
  const item = (chapter: Chapter) => {
    // A link to a clause, such as #13.4, leads to its chapter.
    const clauses = [...new Set(stated(document, chapter.rules).map(({ clause }) => clause))];
    const counts = [[chapter.productions.length, "production"], [chapter.rules.length, "rule"]] as const;
    const has = counts.filter(([count]) => count > 0).map(([count, what]) => counted(count, what));
    return html`<li>${clauses.map((it) => html`<span id="${it}"></span>`)}<a href="${chapterPage(document, chapter)}.html">${chapterName(chapter)}</a> <small>${has.join(", ")}</small></li>`;
  };
  write(contentsPage(dialect), title, html`<h1>${title}, chapter by chapter</h1>
<p>Each chapter has its syntax, and its rules in our own words. Each rule has a page with its citations, a case that opens in the
playground, a property, and the source that applies it.</p>
<ul class="chapters">${chapters.map(item)}</ul>
<p><a href="${notationPage(document)}.html">Notation and spaces</a> · <a href="properties.html">Properties</a></p>`);
  chapters.forEach((chapter, n) => writeChapter(document, chapter, n));
  writeNotation(document);
}
