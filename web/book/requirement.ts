// The page of one requirement.

import { placeOf } from "../page/link.js";
import type { Citation, Entry, Example, Stated } from "../page/protocol.js";
import { type Html, html } from "./html.js";
import { block, chapterPage, documents, neighbours, opens, requirements, write } from "./pages.js";
import { sourcesOf } from "./sources.js";
import { workingProgram } from "./working.js";

const FATES: Record<string, string> = { rejected: "is rejected", fatal: "ends at a fatal exception", stops: "stops", ends: "runs to its end" };

function citationRow(id: string, { dialect, document, clause, force, wording, borrowed, reading }: Citation): Html {
  const place = borrowed ? `It is silent or damaged, so ${clause} is used` : reading ? `${clause} (our reading)` : clause;
  const [page = ""] = documents.filter((it) => it.dialect === dialect).flatMap((it) =>
    it.chapters.filter(({ rules }) => rules.includes(id)).map((chapter) => chapterPage(it, chapter)));
  return html`<tr><td><a href="${page}.html">${document}</a></td><td>${place}${wording ? `: ${wording}` : null}</td><td>${force}</td></tr>`;
}

function exampleParts(id: string, { program, dialect, replies, profile, depends_on, output, exceptions, outcome, moment }: Example): Html {
  const place = { ...placeOf({ program, dialect, replies, profile }), name: id, step: moment?.position ?? 0, byStatement: moment?.by_statement ?? true };
  const raised = exceptions.map((each) => each.replace("@", " in line ")).join(", ");
  const values = depends_on.map((value, n) => html`${n ? ", " : ""}<code>${value}</code>`);
  return html`${block(program)}
<p>${opens(place, moment ? `Open it where line ${moment.line} applies the rule` : "Open it in the playground")}</p>
${replies.length ? html`<p>With these replies:</p>${block(replies.join("\n"))}` : null}
<p>Under ${documents.find((it) => it.dialect === dialect)?.title ?? dialect} it ${FATES[outcome] ?? outcome}.
${raised ? `It raises ${raised}.` : null} ${output ? "It prints:" : null}</p>
${output ? block(output) : null}
${values.length ? html`<p class="depends">That depends on these values of the profile, which an implementation chooses: ${values}.</p>` : null}`;
}

function propertyParts(id: string, { source, dialect }: Stated, example: Example | null): Html {
  const program = example?.dialect === dialect ? example.program : "";
  return html`<h2>As a property</h2>
<p>This is a program with holes, and a claim that holds however they are filled.${/^rejected = true/m.test(source) ? " Here the claim is that the program is rejected." : null} <a href="properties.html">How to read it</a></p>
${block(source)}
<p>${opens({ ...placeOf({ program, dialect }), name: id, tab: "properties", property: source }, "Test it in the playground")}</p>`;
}

export function writeRequirement({ id, name, sentence, citations, ansi, example, property, unshowable }: Entry, n: number): void {
  const sources = sourcesOf(name).map(({ file, row, rows }) => html`<figure><figcaption>${file}, row ${String(row)}</figcaption>
${block(rows.map(({ text, namesIt }) => (namesIt ? html`<mark>${text}</mark>\n` : html`${text}\n`)))}</figure>`);
  if (sources.length === 0) throw new Error(`no source of the definition names Requirement::${name}`);
  const [previous, next] = [requirements[n - 1]?.id, requirements[n + 1]?.id];
  const isBroken = example?.outcome === "rejected";
  const kindred = requirements.map((it) => it.id).filter((other) => other.split(".")[0] === id.split(".")[0]);
  write(id, id, html`<h1>${id}</h1>
<p class="sentence">${sentence}</p>
<h2>Where it is stated</h2>
<table>${citations.map((it) => citationRow(id, it))}${ansi ? html`<tr><td>ANSI X3.60 (draft)</td><td>${ansi}</td><td></td></tr>` : null}</table>
${isBroken ? workingProgram("A program that keeps the rule", id, example.dialect, kindred) : null}
<h2>${isBroken ? "A program that breaks the rule" : "A case"}</h2>
${example ? exampleParts(id, example) : html`<p>No program can show this rule: ${unshowable}.</p>`}
${property ? propertyParts(id, property, example) : null}
<h2>The source that applies it</h2>
${sources}
${neighbours([["Previous", previous, previous], ["Next", next, next]])}`);
}
