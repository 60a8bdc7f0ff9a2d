// The keys that press the buttons at the foot of the page.

import { byId } from "./parts.js";

const WITH_CONTROL: Record<string, string> = { Enter: "run", ".": "forward", ",": "back" };
const ARROWS: Record<string, string> = { ArrowRight: "forward", ArrowLeft: "back" };

/** Whether the arrows are needed to move a caret. A reply that has not been touched does not need them. */
function isTyping(target: EventTarget | null): boolean {
  if (target instanceof HTMLInputElement && target.id === "reply") {
    return target.value !== target.defaultValue || (target.selectionEnd ?? 0) - (target.selectionStart ?? 0) < target.value.length;
  }
  return target instanceof Element && target.closest("input:not([type=checkbox], [type=range]), textarea, .cm-editor") !== null;
}

function buttonFor({ key, ctrlKey, metaKey, altKey, shiftKey, target }: KeyboardEvent): string | undefined {
  if (ctrlKey || metaKey) return key === "Enter" && shiftKey ? "run-back" : WITH_CONTROL[key];
  return altKey || shiftKey || isTyping(target) ? undefined : ARROWS[key];
}

export function listenToKeys(): void {
  addEventListener("keydown", (event) => {
    const id = document.querySelector("dialog[open]") ? undefined : buttonFor(event);
    if (!id) return;
    event.preventDefault();
    byId(id).click();
  });
}
