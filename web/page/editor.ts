// The editor, with its marks for errors, for hazards and for the line of the current step.

import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { type Diagnostic as Mark, lintGutter, lintKeymap, setDiagnostics } from "@codemirror/lint";
import { EditorState, type Extension, StateEffect, StateField } from "@codemirror/state";
import { Decoration, type DecorationSet, EditorView, highlightSpecialChars, keymap, placeholder } from "@codemirror/view";

import { type Loss, lossOf } from "./desk.js";
import { breakpointGutter, setMarks } from "./gutter.js";
import { explain, sentence } from "./parts.js";
import type { Hazard, Message } from "./protocol.js";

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

interface Listener {
  /** An edit takes away many rows, or all that there are. This is called before `edited`. */
  losing(loss: Loss): void;
  edited(text: string): void;
  toggled(line: number): void;
}

export class Editor {
  private readonly view: EditorView;
  private readonly extensions: Extension[];
  /** The programs that have been left, by their text, each with its history. */
  private readonly left = new Map<string, EditorState>();
  private errors: Message[] = [];
  private hazards: Hazard[] = [];

  constructor(parent: HTMLElement, listener: Listener) {
    const edits = EditorView.updateListener.of(({ docChanged, changes, startState, state }) => {
      if (!docChanged) return;
      const removed: string[] = [];
      changes.iterChangedRanges((from, to) => removed.push(startState.sliceDoc(from, to)));
      const loss = lossOf(removed.join(""), startState.doc.toString());
      if (loss) listener.losing(loss);
      listener.edited(state.doc.toString());
    });
    const keys = [...defaultKeymap.filter(({ key }) => key !== "Mod-Enter"), ...historyKeymap, ...lintKeymap];
    const attributes = EditorView.contentAttributes.of({ "aria-label": "Program", autocapitalize: "characters", tabindex: "0" });
    this.extensions = [
      history(), keymap.of(keys), breakpointGutter(listener.toggled), lintGutter(), highlightSpecialChars(),
      placeholder("Type a program here"), EditorView.lineWrapping, current, edits, attributes,
    ];
    this.view = new EditorView({ parent });
  }

  /** Each program has a history of its own, so that no undo leads to another program or to none. */
  open(text: string, breakpoints: number[]): void {
    [this.errors, this.hazards] = [[], []];
    if (this.view.state.doc.length > 0) this.left.set(this.view.state.doc.toString(), this.view.state);
    this.view.setState(this.left.get(text) ?? EditorState.create({ doc: text, extensions: this.extensions }));
    this.mark();
    this.view.scrollDOM.scrollTop = 0;
    this.showBreakpoints(breakpoints);
  }

  focus(): void {
    this.view.focus();
  }

  showBreakpoints(breakpoints: number[]): void {
    this.view.dispatch({ effects: setMarks.of({ breakpoints }) });
  }

  /** Marks the row that has run and the one that is next, counting from 1, and scrolls only the editor to them. */
  showRows(row: number | null, nextRow: number | null, follow: boolean): void {
    const { doc } = this.view.state;
    const [start, next] = [row, nextRow].map((it) => (it !== null && it <= doc.lines ? doc.line(it).from : null));
    this.view.dispatch({ effects: [setCurrent.of(start ?? null), setMarks.of({ nextRow })] });
    for (const each of follow ? [next, start] : []) {
      if (typeof each !== "number") continue;
      const [{ top, bottom }, pane] = [this.view.lineBlockAt(each), this.view.scrollDOM];
      if (top < pane.scrollTop || bottom > pane.scrollTop + pane.clientHeight) pane.scrollTop = top - pane.clientHeight / 2;
    }
  }

  showErrors(errors: Message[]): void {
    this.errors = errors;
    this.mark();
  }

  showHazards(hazards: Hazard[]): void {
    this.hazards = hazards;
    this.mark();
  }

  private mark(): void {
    const { doc } = this.view.state;
    const rowOf = (row: number | null) => doc.line(Math.min(row ?? 1, doc.lines));
    const errors = this.errors.map((error): Mark => {
      const row = rowOf(error.row);
      const before = [...row.text].slice(0, (error.column ?? 1) - 1).join("");
      const from = row.from + before.length;
      const word = /^(\w+|.)/su.exec(row.text.slice(before.length))?.[0] ?? "";
      return { from, to: from + word.length, severity: error.is_error ? "error" : "info", message: error.message, renderMessage: () => explain(error) };
    });
    const hazards = this.hazards.map(({ row, message }): Mark => {
      const { from, to } = rowOf(row);
      return { from, to, severity: "warning", message: `Not portable. ${sentence(message)}` };
    });
    this.view.dispatch(setDiagnostics(this.view.state, [...errors, ...hazards]));
  }
}
