// Writes the book into the site: a page for each requirement, and a table of contents for each document.

import { readFileSync, writeFileSync } from "node:fs";

import { placeOf, toLink } from "../page/link.js";
import { start } from "../page/module.js";
import type { Choice, Citation, Requests, Requirement } from "../page/protocol.js";
import { type Html, html } from "./html.js";
import { chapterTitles, sourcesOf } from "./sources.js";

const site = process.argv[2] ?? ".";
const respond = await start(readFileSync(`${site}/vdl-basic.wasm`));

function ask<Kind extends "catalogue" | "choices">(kind: Kind): Requests[Kind][1] {
  const reply = respond({ ask: kind });
  if ("error" in reply) throw new Error(reply.error);
  return reply.answer as Requests[Kind][1];
}

const [requirements, { dialects }, titles] = [ask("catalogue"), ask("choices"), chapterTitles()];
const contentsOf = (dialect: string) => (dialect === dialects[0]?.name ? "index" : dialect);

function write(name: string, title: string, body: Html): void {
  const documents = dialects.map(({ name, about }) => html`<a href="${contentsOf(name)}.html">${about}</a>`);
  const page = html`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${title}: the book of vdl-basic</title>
<link rel="icon" href="data:,">
<link rel="stylesheet" href="book.css">
</head>
<body>
<nav><a href="../index.html">The playground</a>${documents}</nav>
<article>${body}</article>
</body>
</html>
`;
  writeFileSync(`${site}/book/${name}.html`, page.source);
}

function citationRow({ dialect, document, clause, force, wording, borrowed, reading }: Citation): Html {
  const place = borrowed ? `It is silent or damaged, so ${clause} is used` : reading ? `${clause} (our reading)` : clause;
  return html`<tr><td><a href="${contentsOf(dialect)}.html#${clause}">${document}</a></td><td>${place}${wording ? `: ${wording}` : null}</td><td>${force}</td></tr>`;
}

function example({ example, unshowable }: Requirement): Html {
  if (!example) return html`<p>No program can show this rule: ${unshowable}.</p>`;
  const { program, dialect, replies, profile, output, exceptions, outcome } = example;
  const link = toLink(placeOf({ program, dialect, replies, profile: profile ?? "default" }));
  const fates: Record<string, string> = { rejected: "is rejected", fatal: "ends at a fatal exception", stops: "stops" };
  const raised = exceptions.map((each) => each.replace("@", " in line ")).join(", ");
  return html`<pre>${program}</pre>
<p><a class="open" href="../index.html#${link}">Open it in the playground</a></p>
${replies.length ? html`<p>With these replies:</p><pre>${replies.join("\n")}</pre>` : null}
<p>Under ${dialects.find(({ name }) => name === dialect)?.about ?? dialect} it ${fates[outcome] ?? "runs to its end"}.
${raised ? `It raises ${raised}.` : null} ${output ? "It prints:" : null}</p>
${output ? html`<pre>${output}</pre>` : null}`;
}

function writeRequirement(requirement: Requirement, n: number): void {
  const { id, name, sentence, citations, ansi } = requirement;
  const sources = sourcesOf(name).map(({ file, row, text }) =>
    html`<figure><figcaption>${file}, row ${String(row)}</figcaption><pre>${text}</pre></figure>`);
  if (sources.length === 0) throw new Error(`no source of the definition names Requirement::${name}`);
  const neighbours = [["Previous", requirements[n - 1]], ["Next", requirements[n + 1]]] as const;
  write(id, id, html`<h1>${id}</h1>
<p class="sentence">${sentence}</p>
<h2>Where it is stated</h2>
<table>${citations.map(citationRow)}${ansi ? html`<tr><td>ANSI X3.60 (draft)</td><td>${ansi}</td><td></td></tr>` : null}</table>
<h2>A case</h2>
${example(requirement)}
<h2>Its source</h2>
<p>In the source it is <code>Requirement::${name}</code>.</p>
${sources}
<nav>${neighbours.map(([word, other]) => (other ? html`<a href="${other.id}.html">${word}: ${other.id}</a>` : null))}</nav>`);
}

function writeContents({ name, about }: Choice): void {
  const own = ({ citations }: Requirement) => citations.find(({ dialect }) => dialect === name);
  const clauses = new Map<string, Requirement[]>();
  for (const requirement of requirements) {
    const clause = own(requirement)?.clause;
    if (clause) clauses.set(clause, [...(clauses.get(clause) ?? []), requirement]);
  }
  const shift = { ecma55: 0, iso6373: 1 }[name];
  const section = (clause: string) => {
    const title = shift === undefined ? undefined : titles.get(parseInt(clause) - shift);
    const rules = clauses.get(clause)?.map((it) => html`<li><a href="${it.id}.html">${it.id}</a> ${own(it)?.wording ?? it.sentence}</li>`);
    return html`<h2 id="${clause}">${clause} <small>${title ?? null}</small></h2><ul>${rules ?? null}</ul>`;
  };
  write(contentsOf(name), about, html`<h1>${about}, rule by rule</h1>
<p>Every requirement of this document, by clause and in our own words. Each has a page with its citations,
its source, and a case that opens in the playground.</p>
${[...clauses.keys()].sort(new Intl.Collator("en", { numeric: true }).compare).map(section)}`);
}

requirements.forEach(writeRequirement);
dialects.forEach(writeContents);
