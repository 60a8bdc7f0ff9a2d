// Finding a rule's own source: the functions and tables of the definition that name it.

import { readdirSync, readFileSync } from "node:fs";

export interface Excerpt {
  file: string;
  row: number;
  text: string;
}

/** The folders of the definition, those that carry rules out coming first. A rule on conformance is the judge's. */
const FOLDERS = ["interpreter", "translator", "analyser", "analyser/diagnose", "syntax", "machine", "standard", "conformance/judge"];
const MOST_EXCERPTS = 3;
/** Of a longer item, only so many rows on each side of the name are shown. */
const [LONGEST, AROUND] = [45, 6];

const files = FOLDERS.flatMap((folder) =>
  readdirSync(`src/${folder}`).sort().filter((name) => name.endsWith(".rs") && name !== "catalogue.rs").map((name) => `src/${folder}/${name}`),
).map((file) => ({ file, rows: readFileSync(file, "utf8").split("\n") }));

/** The item that holds a row, with its doc comment. rustfmt ends an item at the indent that it began at. */
function itemAround(rows: string[], row: number): [number, number] | null {
  for (let start = row; start >= 0; start--) {
    const indent = /^( {0,4})(pub(\(\w+\))? )?(fn|const) /.exec(rows[start] ?? "")?.[1];
    if (indent === undefined) continue;
    const end = rows.findIndex((text, n) => n >= start && [`${indent}}`, `${indent}];`].includes(text));
    while (rows[start - 1]?.trimStart().startsWith("///")) start--;
    return end >= row ? [start, end] : null;
  }
  return null;
}

export function sourcesOf(name: string): Excerpt[] {
  const qualified = new RegExp(`\\b(Requirement|R)::${name}\\b|\\bRequirement::\\{[^}]*\\b${name}\\b`);
  const found = new Map<string, Excerpt>();
  for (const { file, rows } of files) {
    for (const [row, text] of rows.entries()) {
      const item = qualified.test(text) && !text.trimStart().startsWith("//") ? itemAround(rows, row) : null;
      if (file.includes("conformance") && found.size > 0) break;
      if (!item || found.has(`${file}:${item[0]}`)) continue;
      const [start, end] = item[1] - item[0] < LONGEST ? item : [Math.max(item[0], row - AROUND), Math.min(item[1], row + AROUND)];
      const shown = rows.slice(start, end + 1);
      const indent = Math.min(...shown.filter(Boolean).map((each) => each.search(/\S/)));
      found.set(`${file}:${item[0]}`, { file, row: start + 1, text: shown.map((each) => each.slice(indent)).join("\n") });
    }
  }
  return [...found.values()].slice(0, MOST_EXCERPTS);
}

/** The titles of ECMA-55's clauses, by number, from the headings in the catalogue. */
export function chapterTitles(): Map<number, string> {
  const headings = readFileSync("src/standard/catalogue.rs", "utf8").matchAll(/^ {4}\/\/ (\d+): (.+)$/gm);
  return new Map([...headings].map(([, number, title]) => [Number(number), title ?? ""]));
}
