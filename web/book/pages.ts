// What every page of the book has around its text.

import { readFileSync, writeFileSync } from "node:fs";

import { type Place, toLink } from "../page/link.js";
import { start } from "../page/module.js";
import { type Book, type Chapter, DIALECTS, type Publication } from "../page/protocol.js";
import { type Html, html } from "./html.js";

export const site = process.argv[2] ?? ".";

/** A function that has one of the site's modules answer a request. */
export async function moduleOf(name: string): Promise<<Answer>(request: object) => Answer> {
  const respond = await start(new WebAssembly.Module(readFileSync(`${site}/${name}.wasm`)));
  return <Answer>(request: object) => {
    const reply = respond(request);
    if ("error" in reply) throw new Error(reply.error);
    return reply.answer as Answer;
  };
}

export const { documents, requirements } = (await moduleOf("questions"))<Book>({ ask: "Book" });

/** The names of the pages, without `.html`. */
export const contentsPage = (dialect: string) => (dialect === DIALECTS[0]?.name ? "index" : dialect);
export const chapterPage = ({ dialect }: Publication, { number }: Chapter) => `${dialect}-${number.toLowerCase()}`;
export const notationPage = ({ dialect }: Publication) => `${dialect}-notation`;

/** The rules that are borrowed have no number of their own. */
export const chapterName = ({ number, title }: Chapter) => (number.startsWith("ECMA") ? title : `${number} ${title}`);

export function write(name: string, title: string, body: Html): void {
  const contents = documents.map(({ dialect, title }) => html`<a href="${contentsPage(dialect)}.html">${title}</a>`);
  const page = html`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${title}: the book of vdl-basic</title>
<link rel="icon" href="data:,">
<link rel="stylesheet" href="book.css">
<script src="../theme.js"></script>
</head>
<body>
<header>
<nav aria-label="The site"><a href="../index.html">The playground</a>${contents}<a href="words.html">Words</a></nav>
<form action="search.html" role="search"><input id="q" name="q" type="search" aria-label="Words to search for" placeholder="Search the book"> <button>Search</button></form>
<button id="theme">Light / dark</button>
</header>
<main>${body}</main>
</body>
</html>
`;
  writeFileSync(`${site}/book/${name}.html`, page.source);
}

/** A text whose spaces matter. It may scroll, so the keyboard must be able to reach it. */
export const block = (text: Html | Html[] | string) => html`<pre tabindex="0">${text}</pre>`;

export const opens = (place: Place, words: string) => html`<a class="open" href="../index.html#${toLink(place)}">${words}</a>`;

export function neighbours(links: [word: string, page: string | undefined, text: string | undefined][]): Html {
  return html`<nav aria-label="Neighbours">${links.map(([word, page, text]) => (page ? html`<a href="${page}.html">${word}: ${text ?? page}</a>` : null))}</nav>`;
}
