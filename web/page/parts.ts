// Small pieces of the page that several panes use.

import { element, type Rule } from "../../src/trace/views.js";
import type { Diagnostic, Ending } from "./protocol.js";

export function byId<Kind extends HTMLElement = HTMLElement>(id: string): Kind {
  const found = document.getElementById(id);
  if (!found) throw new Error(`the page has no #${id}`);
  return found as Kind;
}

/** A link to a rule's page in the book. */
export function bookLink(id: string, text = id): HTMLAnchorElement {
  return Object.assign(element("a", "", text), { href: `book/${encodeURIComponent(id)}.html` });
}

export function citation(rule: Rule): HTMLElement {
  return element("p", "rule", bookLink(rule.id, rule.cited), " ", rule.sentence);
}

export function inWords({ severity, line, message }: Diagnostic): string {
  const kind = severity === "fatal" || severity === "nonfatal" ? `${severity} exception` : severity;
  return `${kind}${line === null ? "" : ` in line ${line}`}: ${message}`;
}

export const ENDINGS: Record<Ending, string> = {
  end: "The run has reached END.",
  stop: "The run has stopped.",
  fatal: "A fatal exception has ended the run.",
  limit: "The run has reached a limit.",
  stuck: "No rule applies.",
};

/** Shows a message above the panes, or takes it away. */
export function tell(message: string | null): void {
  byId("notice-text").textContent = message;
  byId("notice").hidden = message === null;
}
