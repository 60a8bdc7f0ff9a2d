// The row of tabs.

import { byId } from "../parts.js";

const tabs = [...document.querySelectorAll<HTMLElement>("[role=tab]")];

/** Shows the tab with this name, or else the first. */
export function showTab(name: string): void {
  const chosen = tabs.find((tab) => tab.dataset["name"] === name) ?? tabs[0];
  for (const tab of tabs) {
    Object.assign(tab, { ariaSelected: String(tab === chosen), tabIndex: tab === chosen ? 0 : -1 });
    byId(`${tab.dataset["name"]}-tab`).hidden = tab !== chosen;
  }
}

/** The arrows move along the row only for someone who came to it by keyboard. Otherwise they step. */
export function listenToTabs(choose: (name: string) => void): void {
  let usesPointer = false;
  addEventListener("pointerdown", () => (usesPointer = true));
  addEventListener("keydown", ({ key }) => (usesPointer &&= key !== "Tab"));
  for (const [n, tab] of tabs.entries()) {
    tab.onclick = () => choose(tab.dataset["name"] ?? "");
    tab.onkeydown = (event) => {
      const by = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
      const next = by && !usesPointer && tabs.at((n + by) % tabs.length);
      if (!next) return;
      event.stopPropagation();
      next.focus();
      next.click();
    };
  }
}
