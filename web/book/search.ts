// The book's search page.

import MiniSearch from "minisearch";

import { element } from "../../src/trace/views.js";
import { byId, causeOf, counted } from "../page/parts.js";
import type { Findable } from "./findable.js";

const MOST_RESULTS = 40;
/** Words of a question that say nothing of its subject. FOR, IF and ON are not among them. */
const IDLE = new Set("a an the is are was be of in it do does what when how why can i my happen happens".split(" "));

const MARKS: Record<string, string> = { ";": "semicolon", ",": "comma", "^": "involution", "$": "string", '"': "quotation", "<>": "relation", "=": "equal" };

const field = byId<HTMLInputElement>("q");
const stem = (word: string) => (word.length > 4 ? word.replace(/(ing|ed|es|s|e)$/, "") : word);

async function listen(): Promise<void> {
  const all = (await (await fetch("search.json")).json()) as Findable[];
  const index = new MiniSearch({
    fields: ["title", "text", "source", "also"],
    // A clause such as 13.4 is one word.
    tokenize: (text) => text.match(/[a-z]?\d+(\.\d+)*|\p{L}+/giu) ?? [],
    processTerm: (word) => (IDLE.has(word.toLowerCase()) ? null : stem(word.toLowerCase())),
    searchOptions: { boost: { title: 2, also: 0.5 }, prefix: (word) => word.length > 2, fuzzy: (word) => (/^\p{L}{5}/u.test(word) ? 1 : false) },
  });
  index.addAll(all.map((each, id) => ({ ...each, id })));
  const show = () => {
    const words = field.value.trim();
    const query = words.split(" ").map((word) => (Object.hasOwn(MARKS, word) ? MARKS[word] : word)).join(" ");
    const withEvery = index.search(query, { combineWith: "AND" });
    const found = (withEvery.length ? withEvery : index.search(query)).flatMap(({ id }) => all[id as number] ?? []);
    const how = withEvery.length || !found.length ? "" : " with some of the words";
    const cut = found.length > MOST_RESULTS ? ` The first ${MOST_RESULTS} are shown.` : "";
    byId("count").textContent = words ? `${counted(found.length, "page")}${how} for "${words}".${cut}` : "Type some words, a keyword or the number of a clause.";
    byId("results").replaceChildren(...found.slice(0, MOST_RESULTS).map(({ href, title, text, source }) =>
      element("li", "", Object.assign(element("a", "", title), { href }), element("p", "", text), element("small", "", source))));
  };
  field.oninput = () => {
    history.replaceState(null, "", `?${new URLSearchParams({ q: field.value })}`);
    show();
  };
  show();
}

field.value = new URLSearchParams(location.search).get("q") ?? "";
field.focus();
listen().catch((error: unknown) => (byId("count").textContent = `The search could not be loaded: ${causeOf(error)}`));
