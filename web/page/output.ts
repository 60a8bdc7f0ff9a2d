// The Output pane: what has been printed, the exceptions, and the field for a reply.

import { element, leftOut, showPrinted } from "../../src/trace/views.js";
import { button, byId, inWords } from "./parts.js";
import type { Movement, View } from "./protocol.js";

const [screen, form, field] = [byId("output"), byId("reply-form"), byId<HTMLInputElement>("reply")];

/** The place in the text that is nearest a point. Older browsers have only the second function. */
function caretAt(x: number, y: number): [Node, number] | null {
  const place = document.caretPositionFromPoint?.(x, y);
  if (place) return [place.offsetNode, place.offset];
  const range = document.caretRangeFromPoint?.(x, y);
  return range ? [range.startContainer, range.startOffset] : null;
}

/** How far from the end of the output the character at a point is, if there is one on that row. */
function characterAt(x: number, y: number): number | null {
  const [node, offset] = caretAt(x, y) ?? [];
  if (!(node instanceof Text) || offset === undefined || !screen.contains(node)) return null;
  const range = new Range();
  const isThere = (start: number) => {
    range.setStart(node, start);
    range.setEnd(node, start + 1);
    const { left, top, bottom } = range.getBoundingClientRect();
    return left <= x && top - 3 <= y && y <= bottom + 3;
  };
  if (![offset, offset - 1].some((start) => start >= 0 && start < node.length && isThere(start))) return null;
  range.setEnd(screen, screen.childNodes.length);
  return range.toString().length;
}

export class Output {
  /** The position at which the field was last filled in, so that what is being typed is left alone. */
  private askedAt: number | null = null;

  /** `relent` starts the run again with a lenient reading, and goes to this position. */
  constructor(private readonly move: (movement: Movement) => void, reply: (text: string) => void, private readonly relent: (position: number) => void) {
    screen.onclick = ({ clientX, clientY }) => {
      const printing = getSelection()?.isCollapsed === false ? null : characterAt(clientX, clientY);
      if (printing !== null) move({ printing });
    };
    form.onsubmit = (event) => {
      event.preventDefault();
      this.ask(null, 0);
      byId("forward").focus();
      reply(field.value);
    };
  }

  show(view: View): void {
    const { shown, left_out } = view.exceptions;
    byId("output-cut").replaceChildren(...leftOut("span", view.earlier_left_out, "earlier character"));
    byId("exceptions").replaceChildren(
      ...leftOut("li", left_out, "earlier exception"),
      ...shown.map(({ exception, position }, n) => {
        // While INPUT asks again, only the last exception is about what it wants now.
        const isPast = n < shown.length - Math.min(view.step?.exceptions.length ?? 0, view.offered === null ? Infinity : 1);
        return element("li", isPast ? "past" : "",
          button(`${isPast ? "Earlier: " : ""}${inWords(exception)}`, () => this.move({ to: position }), "link"),
          ...(exception.is_waivable && !isPast ? [" ", button("Turn on Lenient", () => this.relent(position), "why")] : []));
      }),
    );
    byId("exceptions").scrollTop = byId("exceptions").scrollHeight;
    this.ask(view.offered, view.position);
    showPrinted(screen, view.earlier, view.printed);
    if (screen.scrollWidth > screen.clientWidth) byId("output-cut").append(" The rows go on to the right.");
  }

  clear(): void {
    for (const id of ["output", "output-cut", "exceptions"]) byId(id).replaceChildren();
    this.ask(null, 0);
  }

  focusReply(): void {
    field.focus();
    field.select();
  }

  private ask(offered: string | null, position: number): void {
    form.hidden = offered === null;
    if (offered !== null && position !== this.askedAt) field.value = field.defaultValue = offered;
    this.askedAt = offered === null ? null : position;
  }
}
