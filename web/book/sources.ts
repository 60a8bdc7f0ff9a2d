// Finding the source that applies a rule: the functions and tables of the definition that name it.

import { readdirSync, readFileSync } from "node:fs";

export interface Excerpt {
  file: string;
  row: number;
  rows: { text: string; namesIt: boolean }[];
}

/**
 * Only the first of these groups of folders that names a rule is shown. A later one names it to explain
 * an error or to judge a run, unless that is all there is to the rule.
 */
const GROUPS = [["interpreter", "translator", "analyser"], ["syntax", "machine", "standard"], ["analyser/diagnose"], ["conformance/judge"]];
/** These list or word the rules, and apply none. */
const LISTS = ["catalogue.rs", "wording.rs", "advice.rs"];
/** Of a longer item, only so many rows on each side of the name are shown. */
const [LONGEST, AROUND] = [28, 4];

const groups = GROUPS.map((folders) => folders
  .flatMap((folder) => readdirSync(`src/${folder}`).sort().filter((name) => name.endsWith(".rs") && !LISTS.includes(name)).map((name) => `src/${folder}/${name}`))
  .map((file) => ({ file, rows: readFileSync(file, "utf8").split("\n#[cfg(test)]")[0]?.split("\n") ?? [] })));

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

function excerptsIn(file: string, rows: string[], name: string): Excerpt[] {
  const qualified = new RegExp(`^(?!\\s*//).*(\\b(Requirement|R)::${name}\\b|\\bRequirement::\\{[^}]*\\b${name}\\b)`);
  const found: Excerpt[] = [];
  let shownTo = -1;
  for (const [row, text] of rows.entries()) {
    const item = row > shownTo && qualified.test(text) ? itemAround(rows, row) : null;
    if (!item) continue;
    const [start, end] = item[1] - item[0] < LONGEST ? item : [Math.max(item[0], row - AROUND), Math.min(item[1], row + AROUND)];
    const shown = rows.slice(start, end + 1);
    const indent = Math.min(...shown.filter(Boolean).map((each) => each.search(/\S/)));
    found.push({ file, row: start + 1, rows: shown.map((each) => ({ text: each.slice(indent), namesIt: qualified.test(each) })) });
    shownTo = end;
  }
  return found;
}

export function sourcesOf(name: string): Excerpt[] {
  const byGroup = groups.map((files) => files.flatMap(({ file, rows }) => excerptsIn(file, rows, name)));
  return byGroup.find((excerpts) => excerpts.length > 0) ?? [];
}
