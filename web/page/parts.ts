// Small pieces of the page that several panes use.

import { element, leftOut } from "../../src/trace/views.js";
import type { Message, Part, Rule, Run } from "./protocol.js";

export function byId<Kind extends HTMLElement = HTMLElement>(id: string): Kind {
  const found = document.getElementById(id);
  if (!found) throw new Error(`the page has no #${id}`);
  return found as Kind;
}

export function button(text: string, onclick: () => void, className = ""): HTMLButtonElement {
  return Object.assign(element("button", className, text), { onclick });
}

/** A link to a rule's page in the book. */
export function bookLink(id: string, text = id): HTMLAnchorElement {
  return Object.assign(element("a", "", text), { href: `book/${encodeURIComponent(id)}.html` });
}

export function citation(rule: Rule): HTMLElement {
  return element("p", "rule", bookLink(rule.id, rule.cited), " ", rule.sentence);
}

export const sentence = (words: string) => `${words.charAt(0).toUpperCase()}${words.slice(1)}${/[.?]$/.test(words) ? "" : "."}`;

export const counted = (count: number, what: string) => `${count} ${what}${count === 1 ? "" : "s"}`;

export const causeOf = (error: unknown) => (error instanceof Error ? error.message : String(error));

/** An element for each item that is shown, and then one that says how many are not. */
export function each<Item>({ shown, left_out }: Part<Item>, what: string, show: (item: Item) => HTMLElement, tag: "p" | "li" = "p"): HTMLElement[] {
  return [...shown.map(show), ...leftOut(tag, left_out, `more ${what}`)];
}

/** A row for each fact that there is, after its label. */
export function labelled(facts: Record<string, string | number | null>): HTMLElement[] {
  return Object.entries(facts).filter(([, fact]) => fact).map(([label, fact]) => element("p", "", element("b", "", `${label}: `), String(fact)));
}

export function explain({ message, hint, rule }: Message): HTMLElement {
  return element("div", "", element("p", "", message, hint ? `. Hint: ${hint}` : ""), ...(rule ? [citation(rule)] : []));
}

/** An error, under the number of its line. */
export function problem(message: Message): HTMLElement {
  const heading = message.line !== null ? `Line ${message.line}` : message.row !== null ? `Row ${message.row}` : sentence(message.severity);
  return element("div", "problem", element("b", "", heading), explain(message));
}

export function inWords({ severity, line, message }: Message): string {
  const kind = severity === "fatal" || severity === "nonfatal" ? `${severity} exception` : severity;
  return `${kind}${line === null ? "" : ` in line ${line}`}: ${message}`;
}

export function gosubsInWords({ shown, left_out }: Part<number>): string {
  const calls = shown.map((line) => `called from line ${line}`).join(", in one ");
  return calls && `In a subroutine ${calls}${left_out ? `, and in ${left_out} more` : ""}.`;
}

export const printed = (text: string) => Object.assign(element("pre", "printed", text), { tabIndex: 0 });

export function runParts({ output, output_left_out, exceptions, ending }: Run): HTMLElement[] {
  return [
    output ? printed(output) : element("p", "faint", "It prints nothing."),
    ...leftOut("p", output_left_out, "more character"),
    ...each(exceptions, "exception", (it) => element("p", "exception", inWords(it))),
    element("p", "faint", ending),
  ];
}

/** Shows a message above the panes, or takes it away. */
export function tell(message: string | null, ...more: Node[]): void {
  byId("notice-text").replaceChildren(message ?? "", ...more);
  byId("notice").hidden = message === null;
}
