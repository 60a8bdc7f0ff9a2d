// The Variables pane: the open loops, the simple variables, and each array as a table that folds.

import { element, showVariables } from "../../src/trace/views.js";
import { button, byId, gosubsInWords } from "./parts.js";
import type { Cell, Corner, Span, Table, View } from "./protocol.js";

const range = ({ from, to }: Span) => Array.from({ length: to - from + 1 }, (_, n) => from + n);
const sizeOf = (span: Span | null) => (span ? span.highest - span.lowest + 1 : 1);

/** Chooses which rows or columns of a large array are shown, and says how many there are. */
class Pager {
  private readonly field = Object.assign(element("input"), { type: "number" });
  private readonly rest = element("span");
  readonly element: HTMLElement;

  constructor(what: string, onChange: (from: number) => void) {
    this.element = element("p", "cut", element("label", "", `${what} `, this.field), this.rest);
    this.field.onchange = () => onChange(Math.max(0, Math.min(Math.trunc(Number(this.field.value)), Number(this.field.max))));
  }

  show(span: Span | null): void {
    this.element.hidden = !span || range(span).length === sizeOf(span);
    if (!span) return;
    Object.assign(this.field, { min: span.lowest, max: span.highest, value: span.from });
    this.rest.textContent = ` to ${span.to} are shown, of ${sizeOf(span)}.`;
  }
}

class ArrayPane {
  corner: Corner = { row: 0, column: 0 };
  private readonly summary = element("summary");
  private readonly table = element("table");
  private readonly pagers: [Pager, Pager];
  readonly element: HTMLDetailsElement;

  constructor(onTurn: () => void) {
    const pager = (what: string, key: keyof Corner) => new Pager(what, (from) => {
      this.corner = { ...this.corner, [key]: from };
      onTurn();
    });
    this.pagers = [pager("Rows", "row"), pager("Columns", "column")];
    this.element = Object.assign(element("details", "", this.summary, ...this.pagers.map((it) => it.element), this.table), { open: true });
  }

  show({ name, rows, columns, cells }: Table, cellOf: (cell: Cell) => HTMLElement): void {
    this.corner = { row: rows.from, column: columns?.from ?? 0 };
    const bounds = [rows, columns].flatMap((it) => (it ? `${it.lowest} to ${it.highest}` : []));
    this.summary.textContent = `${name}(${bounds.join(", ")})`;
    this.summary.classList.toggle("changed", cells.flat().some(({ fresh }) => fresh));
    this.pagers[0].show(rows);
    this.pagers[1].show(columns);
    const heading = (text: string, scope: string) => Object.assign(element("th", "", text), { scope });
    this.table.replaceChildren(
      ...(columns ? [element("tr", "", element("td"), ...range(columns).map((n) => heading(String(n), "col")))] : []),
      ...range(rows).map((row, n) => element("tr", "", heading(columns ? String(row) : `${name}(${row})`, "row"), ...(cells[n] ?? []).map(cellOf))),
    );
  }
}

export class Variables {
  private readonly arrays = new Map<string, ArrayPane>();

  /** `onTurn` is called when another part of an array is wanted. */
  constructor(private readonly goToStore: (name: string) => void, private readonly onTurn: () => void) {
    byId("variables").onclick = ({ target }) => {
      if (target instanceof Element) target.closest("dd")?.previousElementSibling?.querySelector("button")?.click();
    };
  }

  get corners(): Record<string, Corner> {
    return Object.fromEntries([...this.arrays].map(([name, { corner }]) => [name, corner]));
  }

  show({ variables, loops, gosubs, arrays }: Pick<View, "variables" | "loops" | "gosubs" | "arrays">): void {
    const link = (name: string, text = name) =>
      Object.assign(button(text, () => this.goToStore(name), "link"), { title: `Go to the step that last set ${name}` });
    const rows = loops.map(({ variable, value, line, limit }) =>
      element("li", "", link(variable, `${variable} = ${value ?? "?"}`), element("small", "", `${line} (the limit is ${limit})`)));
    if (gosubs.shown.length) rows.push(element("li", "faint", gosubsInWords(gosubs)));
    byId("loops").replaceChildren(...rows);
    byId("loops").hidden = rows.length === 0;
    showVariables(byId("variables"), variables.toSorted((a, b) => a.name.localeCompare(b.name, "en")), link);

    for (const [name, pane] of this.arrays) {
      if (arrays.some((it) => it.name === name)) continue;
      pane.element.remove();
      this.arrays.delete(name);
    }
    for (const table of arrays) {
      const pane = this.arrays.get(table.name) ?? new ArrayPane(this.onTurn);
      if (!this.arrays.has(table.name)) byId("arrays").append(pane.element);
      this.arrays.set(table.name, pane);
      pane.show(table, ({ name, value, fresh }) =>
        value === null ? Object.assign(element("td", "faint", "·"), { title: `${name} has no value yet` }) : element("td", fresh ? "fresh" : "", link(name, value)));
    }
  }

  /** Scrolls the pane, and nothing else, to what the step has set. */
  revealFresh(): void {
    const [pane, fresh] = [byId("storage"), byId("storage").querySelector("dd.fresh, [open] td.fresh")];
    if (!fresh) return;
    const [outer, inner] = [pane.getBoundingClientRect(), fresh.getBoundingClientRect()];
    if (inner.top < outer.top || inner.bottom > outer.bottom) pane.scrollTop += inner.top - outer.top - outer.height / 2;
    if (fresh.tagName === "DD") pane.scrollLeft = 0;
    else if (inner.left < outer.left || inner.right > outer.right) pane.scrollLeft += inner.left - outer.left - outer.width / 2;
  }
}
