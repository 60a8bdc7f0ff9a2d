// The playground: the current place, and what each control does to it.

import { toggleTheme } from "../../src/trace/views.js";
import { Editor } from "./editor.js";
import { EXAMPLES, FIRST } from "./examples.js";
import { fromLink, LONGEST_LINK, type Place, toLink } from "./link.js";
import { Machine } from "./machine.js";
import { byId, tell } from "./parts.js";
import type { Work } from "./protocol.js";
import { ask, type Question } from "./questions.js";
import { Stepper } from "./stepper.js";
import { keep, kept } from "./storage.js";
import { Tabs } from "./tabs.js";

const EARLIER = "Your earlier program";
/** How long after the last key the program is checked. */
const PAUSE = 120;

const select = (id: string) => byId<HTMLSelectElement>(id);
const input = (id: string) => byId<HTMLInputElement>(id);

let place = FIRST;
let pause: number | undefined;
const machine = new Machine();
const editor = new Editor(byId("editor"), (program) => {
  keep("edited", "yes");
  change({ program, replies: [] }, PAUSE);
});
const stepper = new Stepper(machine, editor, () => place, (step) => save({ ...place, step }));
const tabs = new Tabs(askCurrentTab);

function save(next: Place): void {
  place = next;
  if (!keep("place", toLink(place))) tell("This browser will not keep your work. Use Share, and keep the link.");
}

/** Starts a new run of changed work. */
function change(changes: Partial<Work>, delay = 0): void {
  save({ ...place, work: { ...place.work, ...changes }, step: 0 });
  clearTimeout(pause);
  pause = window.setTimeout(restart, delay);
}

function restart(): void {
  clearTimeout(pause);
  pause = undefined;
  stepper.restart();
  askCurrentTab();
}

function move(movement: Parameters<Stepper["move"]>[0]): void {
  if (pause !== undefined) restart();
  stepper.move(movement);
}

function askCurrentTab(): void {
  const hasNothingToJudge = tabs.current === "judge" && byId("judge-answer").childNodes.length === 0;
  if (tabs.current !== "step" && !hasNothingToJudge) askAbout(tabs.current as Question);
}

function askAbout(question: Question): void {
  void ask(question, place.work, (step) => {
    tabs.show("step");
    move({ to: step });
    move("forward");
  });
}

function open(next: Place): void {
  const { dialect, profile, lenient, program } = next.work;
  if (![...select("dialect").options].some(({ value }) => value === dialect)) {
    throw new Error(`This link is damaged: "${dialect.slice(0, 30)}" is not a dialect.`);
  }
  select("profile").querySelector(".own")?.remove();
  if (![...select("profile").options].some(({ value }) => value === profile)) {
    select("profile").add(Object.assign(new Option("from the link", profile), { className: "own" }));
  }
  [select("dialect").value, select("profile").value, input("lenient").checked] = [dialect, profile, lenient];
  select("by").value = next.byStatement ? "statement" : "instruction";
  editor.setText(program);
  save({ ...next, work: { ...next.work, replies: [...next.work.replies] } });
  restart();
}

/** Opens something else, and keeps in the menu whatever has been typed. */
function replaceWork(next: Place, isTyped = false): void {
  const typed = kept("edited") ? kept("place") : null;
  open(next);
  if (typed) keep("earlier", typed);
  keep("edited", isTyped ? "yes" : "");
  listExamples();
}

function listExamples(): void {
  const names = ["Examples", ...(kept("earlier") ? [EARLIER] : []), ...EXAMPLES.keys()];
  select("examples").replaceChildren(...names.map((name) => new Option(name)));
}

/** Opens the link in the address, if it has a sound one. Afterwards a reload shows the work as it is. */
function followLink(): boolean {
  const link = location.hash.slice(1);
  if (!link) return false;
  history.replaceState(null, "", location.pathname + location.search);
  try {
    replaceWork(fromLink(link));
    tell(null);
    return true;
  } catch (error) {
    tell(`${error instanceof Error ? error.message : String(error)} Your own work is as you left it.`);
    return false;
  }
}

function share(): void {
  const link = toLink(place);
  if (link.length > LONGEST_LINK) return tell("This program is too long for a link. Send it as a file.");
  const field = input("shared");
  field.value = `${location.href.split("#")[0]}#${link}`;
  byId("share-note").textContent = "It holds the program, the dialect, the profile, your replies and this step.";
  byId<HTMLDialogElement>("share-dialog").showModal();
  field.select();
  // The clipboard is there only on a secure page.
  navigator.clipboard?.writeText(field.value).then(() => byId("share-note").prepend("Copied. "), () => {});
}

const runOrStop = () => move(stepper.isMoving ? "stay" : "run");
const buttons: Record<string, () => void> = {
  restart: () => change({ replies: [], seed: crypto.getRandomValues(new Uint32Array(1))[0] ?? 0 }),
  back: () => move("back"),
  forward: () => move("forward"),
  run: runOrStop,
  share,
  theme: toggleTheme,
  dismiss: () => tell(null),
  judge: () => askAbout("judge"),
};
for (const [id, action] of Object.entries(buttons)) byId(id).onclick = action;

select("dialect").onchange = () => change({ dialect: select("dialect").value });
select("profile").onchange = () => change({ profile: select("profile").value });
input("lenient").onchange = () => change({ lenient: input("lenient").checked });
select("by").onchange = () => {
  save({ ...place, byStatement: select("by").value === "statement" });
  move("stay");
};
select("examples").onchange = () => {
  const [example, earlier] = [EXAMPLES.get(select("examples").value), kept("earlier")];
  if (example) replaceWork(example);
  else if (select("examples").value === EARLIER && earlier) replaceWork(fromLink(earlier, Infinity), true);
};
byId("reply-form").onsubmit = (event) => {
  event.preventDefault();
  const text = input("reply").value;
  input("reply").value = "";
  byId("reply-form").hidden = true;
  byId("forward").focus();
  place.work.replies.push(text);
  stepper.reply(text);
};
for (const slot of ["output", "messages"] as const) {
  const field = byId<HTMLTextAreaElement>(`their-${slot}`);
  field.value = kept(slot) ?? "";
  field.oninput = () => keep(slot, field.value);
}

addEventListener("keydown", (event) => {
  const isTyping = event.target instanceof Element && event.target.closest("input, textarea, select, .cm-editor") !== null;
  const anywhere: Record<string, string> = { Enter: "run", ".": "forward", ",": "back" };
  const elsewhere: Record<string, string> = { ArrowRight: "forward", ArrowLeft: "back" };
  const button = event.ctrlKey || event.metaKey ? anywhere[event.key] : isTyping || event.altKey ? undefined : elsewhere[event.key];
  if (!button) return;
  event.preventDefault();
  buttons[button]?.();
});
addEventListener("hashchange", followLink);

function resume(): void {
  try {
    open(fromLink(kept("place") ?? toLink(FIRST), Infinity));
  } catch {
    open(FIRST);
  }
}

machine.ask("choices", {}).then(
  ({ dialects, profiles }) => {
    select("dialect").append(...dialects.map(({ name, about }) => new Option(about, name)));
    select("profile").append(...profiles.map(({ name, about }) => Object.assign(new Option(name), { title: about })));
    listExamples();
    if (!followLink()) resume();
  },
  (error: Error) => tell(error.message),
);
