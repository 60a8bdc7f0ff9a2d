// A row of tabs that works by arrow keys too.

import { byId } from "./parts.js";

export class Tabs {
  private readonly tabs = [...document.querySelectorAll<HTMLElement>("[role=tab]")];
  current = "step";

  constructor(private readonly onShow: () => void) {
    for (const [n, tab] of this.tabs.entries()) {
      tab.onclick = () => this.show(tab.dataset["name"] ?? "step");
      tab.onkeydown = (event) => {
        const by = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
        const next = by && this.tabs.at((n + by) % this.tabs.length);
        if (!next) return;
        event.stopPropagation();
        next.focus();
        next.click();
      };
    }
  }

  show(name: string): void {
    this.current = name;
    for (const tab of this.tabs) {
      const isCurrent = tab.dataset["name"] === name;
      Object.assign(tab, { ariaSelected: String(isCurrent), tabIndex: isCurrent ? 0 : -1 });
      byId(`${tab.dataset["name"]}-tab`).hidden = !isCurrent;
    }
    this.onShow();
  }
}
