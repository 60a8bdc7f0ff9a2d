// The editor, with its marks for errors and for the line of the current step.

import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { type Diagnostic as Mark, lintGutter, lintKeymap, setDiagnostics } from "@codemirror/lint";
import { Annotation, StateEffect, StateField } from "@codemirror/state";
import { Decoration, type DecorationSet, EditorView, highlightSpecialChars, keymap } from "@codemirror/view";

import { element } from "../../src/trace/views.js";
import { citation } from "./parts.js";
import type { Diagnostic } from "./protocol.js";

const fromPage = Annotation.define<boolean>();
const setCurrent = StateEffect.define<number | null>();
const current = StateField.define<DecorationSet>({
  create: () => Decoration.none,
  update(marks, change) {
    const effect = change.effects.find((each) => each.is(setCurrent));
    if (!effect) return change.docChanged ? Decoration.none : marks;
    return effect.value === null ? Decoration.none : Decoration.set(Decoration.line({ class: "current" }).range(effect.value));
  },
  provide: (field) => EditorView.decorations.from(field),
});

export function explain({ message, hint, rule }: Diagnostic): HTMLElement {
  return element("div", "", element("p", "", message, hint ? `. Hint: ${hint}` : ""), ...(rule ? [citation(rule)] : []));
}

export class Editor {
  private readonly view: EditorView;

  constructor(parent: HTMLElement, onEdit: (text: string) => void) {
    const listener = EditorView.updateListener.of(({ docChanged, state, transactions }) => {
      if (docChanged && !transactions.some((each) => each.annotation(fromPage))) onEdit(state.doc.toString());
    });
    const keys = [...defaultKeymap.filter(({ key }) => key !== "Mod-Enter"), ...historyKeymap, ...lintKeymap];
    const attributes = EditorView.contentAttributes.of({ "aria-label": "Program", autocapitalize: "characters" });
    const extensions = [history(), keymap.of(keys), lintGutter(), highlightSpecialChars(), EditorView.lineWrapping, current, listener, attributes];
    this.view = new EditorView({ parent, extensions });
  }

  setText(text: string): void {
    this.view.dispatch({ changes: { from: 0, to: this.view.state.doc.length, insert: text }, annotations: fromPage.of(true) });
  }

  /** Marks a row, counting from 1, and scrolls only the editor to it. */
  showRow(row: number | null, follow: boolean): void {
    const { doc } = this.view.state;
    const start = row !== null && row <= doc.lines ? doc.line(row).from : null;
    this.view.dispatch({ effects: setCurrent.of(start) });
    if (start === null || !follow) return;
    const [{ top, bottom }, pane] = [this.view.lineBlockAt(start), this.view.scrollDOM];
    if (top < pane.scrollTop || bottom > pane.scrollTop + pane.clientHeight) pane.scrollTop = top - pane.clientHeight / 2;
  }

  showErrors(diagnostics: Diagnostic[]): void {
    const { doc } = this.view.state;
    const marks = diagnostics.map((diagnostic): Mark => {
      const row = doc.line(Math.min(diagnostic.row ?? 1, doc.lines));
      const before = [...row.text].slice(0, (diagnostic.column ?? 1) - 1).join("");
      const from = row.from + before.length;
      const word = /^(\w+|.)/su.exec(row.text.slice(before.length))?.[0] ?? "";
      const severity = diagnostic.severity === "error" ? "error" : "warning";
      return { from, to: from + word.length, severity, message: diagnostic.message, renderMessage: () => explain(diagnostic) };
    });
    this.view.dispatch(setDiagnostics(this.view.state, marks));
  }
}
