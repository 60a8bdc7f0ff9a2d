// The editor's margin: a mark for each breakpoint, and one for the statement that is next.

import { type Extension, StateEffect, StateField } from "@codemirror/state";
import { type EditorView, gutter, GutterMarker, keymap } from "@codemirror/view";

import { element } from "../../src/trace/views.js";

interface Marks {
  /** By the numbers of their lines, so that they need not be moved when rows are. */
  breakpoints: number[];
  nextRow: number | null;
}

export const setMarks = StateEffect.define<Partial<Marks>>();

const marks = StateField.define<Marks>({
  create: () => ({ breakpoints: [], nextRow: null }),
  update: (old, { effects, docChanged }) =>
    effects.reduce((now, effect) => (effect.is(setMarks) ? { ...now, ...effect.value } : now), docChanged ? { ...old, nextRow: null } : old),
});

function numberAt(view: EditorView, position: number): number | null {
  const digits = /^\s*(\d{1,9})/.exec(view.state.doc.lineAt(position).text)?.[1];
  return digits === undefined ? null : Number(digits);
}

class Marker extends GutterMarker {
  constructor(private readonly line: number, private readonly breaks: boolean, private readonly isNext: boolean) {
    super();
  }

  override eq(other: Marker): boolean {
    return other.line === this.line && other.breaks === this.breaks && other.isNext === this.isNext;
  }

  override toDOM(): Node {
    const spot = element("span", `spot${this.breaks ? " breaks" : ""}${this.isNext ? " next" : ""}`);
    spot.dataset["line"] = String(this.line);
    return spot;
  }
}

export function breakpointGutter(toggle: (line: number) => void): Extension {
  const toggleAt = (view: EditorView, position: number) => {
    const line = numberAt(view, position);
    if (line !== null) toggle(line);
    return true;
  };
  return [
    marks,
    keymap.of([{ key: "F9", run: (view) => toggleAt(view, view.state.selection.main.head) }]),
    gutter({
      class: "spots",
      lineMarker(view, { from }) {
        const [{ breakpoints, nextRow }, line] = [view.state.field(marks), numberAt(view, from)];
        return line === null ? null : new Marker(line, breakpoints.includes(line), view.state.doc.lineAt(from).number === nextRow);
      },
      lineMarkerChange: ({ startState, state }) => startState.field(marks) !== state.field(marks),
      domEventHandlers: { click: (view, { from }) => toggleAt(view, from) },
    }),
  ];
}
