// The playground: what each control does to the desk, and what then follows it.

import { Desk, lossOf } from "./desk.js";
import { Editor } from "./editor.js";
import { PROPERTIES } from "./examples.js";
import { listenToKeys } from "./keys.js";
import type { Place } from "./link.js";
import { button, byId, tell } from "./parts.js";
import { Programs } from "./programs.js";
import { DIALECTS, type Movement, PROFILES, type Work } from "./protocol.js";
import { share, takeLink } from "./sharing.js";
import { type Sheet, sheetOf, Shelf } from "./shelf.js";
import { Stepper } from "./stepper.js";
import { Asker } from "./tabs/asking.js";
import { definitions } from "./tabs/definitions.js";
import { judge } from "./tabs/judge.js";
import { objects } from "./tabs/objects.js";
import { portable } from "./tabs/portable.js";
import { properties, propertyOf } from "./tabs/properties.js";
import { listenToTabs, showTab } from "./tabs/row.js";

/** How many milliseconds after the last key the program is checked, and a tab's question is asked. */
const [RUN_PAUSE, QUESTION_PAUSE] = [120, 300];
const TROUBLES = {
  full: "This browser's storage is full, so your latest work will be lost when this page closes. Save it to a file, or delete some programs for good.",
  off: "This browser's storage is turned off, so your work will be lost when this page closes. Save it to a file.",
};

const select = (id: string) => byId<HTMLSelectElement>(id);
const field = (id: string) => byId<HTMLTextAreaElement>(id);
const lenient = byId<HTMLInputElement>("lenient");
let [runPause, questionPause]: (number | undefined)[] = [];

const desk = new Desk(new Shelf((trouble) => {
  Object.assign(byId("storage-notice"), { hidden: !trouble, textContent: trouble && TROUBLES[trouble] });
}));
const programs: Programs = new Programs(desk, showSheet, () => editor.focus());
const editor: Editor = new Editor(byId("editor"), {
  losing(loss) {
    programs.beforeLoss(loss);
    // An example that is typed over is an example no more.
    if (loss === "all" && desk.id === null) desk.open(null, { ...desk.sheet, name: "" });
  },
  edited: (program) => changeWork({ program, replies: [] }, 0, RUN_PAUSE),
  toggled(line) {
    const old = desk.sheet.breakpoints;
    desk.change({ breakpoints: old.includes(line) ? old.filter((it) => it !== line) : [...old, line] });
    editor.showBreakpoints(desk.sheet.breakpoints);
  },
});
const stepper = new Stepper(desk, editor, {
  replied: (replies) => change({ work: { ...desk.sheet.work, replies } }),
  remedied: (changes, step) => changeWork(changes, step),
  found: () => chooseTab(desk.sheet.tab === "objects" ? "objects" : "step"),
  refused: showExplanation,
});
const asker = new Asker([definitions, portable, properties, objects, judge], {
  goTo(changes, step) {
    const { dialect } = desk.sheet.work;
    desk.move({ tab: "step" });
    changeWork(changes, step);
    if (desk.sheet.work.dialect === dialect) return;
    tell("The dialect has been changed, to show this step. ", button("Change it back", () => {
      tell(null);
      changeWork({ dialect });
    }));
  },
  open: receive,
  paste: (output) => change({ output }),
  markHazards: (hazards) => queueMicrotask(() => editor.showHazards(hazards)),
});

/** Keeps a change, and has the tabs follow it. */
function change(changes: Partial<Sheet>, pause = 0): void {
  desk.change(changes);
  showControls();
  asker.outdate(desk.sheet);
  clearTimeout(questionPause);
  questionPause = window.setTimeout(() => asker.follow(desk.sheet), pause);
}

/** The same, for a change that needs a new run. */
function changeWork(changes: Partial<Work>, step = 0, pause = 0): void {
  change({ work: { ...desk.sheet.work, ...changes }, step }, pause && QUESTION_PAUSE);
  stepper.outdate();
  clearTimeout(runPause);
  runPause = window.setTimeout(restart, pause);
}

function restart(): void {
  clearTimeout(runPause);
  runPause = undefined;
  stepper.restart();
}

function move(movement: Movement): void {
  if (runPause !== undefined) restart();
  stepper.move(movement);
}

function chooseTab(tab: string): void {
  desk.move({ tab });
  showTab(tab);
  asker.follow(desk.sheet);
}

function showExplanation(): void {
  chooseTab("step");
  byId("step-pane").scrollIntoView({ block: "nearest" });
}

function showControls(): void {
  const { work, byStatement, output, messages, tab } = desk.sheet;
  const profiles = PROFILES.some(({ name }) => name === work.profile) ? [] : [Object.assign(new Option("custom", work.profile), { title: work.profile })];
  select("profile").querySelectorAll("option").forEach((option, n) => n < PROFILES.length || option.remove());
  select("profile").append(...profiles);
  [select("dialect").value, select("profile").value, lenient.checked] = [work.dialect, work.profile, work.lenient];
  byId("profile-notice").hidden = profiles.length === 0;
  byId("profile-text").textContent = work.profile;
  select("by").value = byStatement ? "statement" : "instruction";
  for (const [id, text] of Object.entries({ "their-output": output, "their-messages": messages, property: propertyOf(desk.sheet) })) {
    if (field(id).value !== text) field(id).value = text;
  }
  showTab(tab);
  programs.list();
}

/** Puts another program on the page. */
function showSheet(): void {
  editor.open(desk.sheet.work.program, desk.sheet.breakpoints);
  showControls();
  restart();
  asker.outdate(null);
  asker.follow(desk.sheet);
}

function receive(place: Place): void {
  desk.receive(place);
  showSheet();
}

const buttons: Record<string, () => void> = {
  restart: () => changeWork({ replies: [], seed: crypto.getRandomValues(new Uint32Array(1))[0] ?? 0 }),
  "run-back": () => move("run_back"),
  back: () => move("back"),
  forward: () => move("forward"),
  run: () => (stepper.isMoving ? stepper.stop() : move("run")),
  gist: showExplanation,
  share: () => share(desk.sheet),
  "usual-profile": () => changeWork({ profile: "default" }),
  "save-property": () => programs.saveFile(propertyOf(desk.sheet), "toml"),
  dismiss: () => tell(null),
};
for (const [id, action] of Object.entries(buttons)) byId(id).onclick = action;

select("dialect").append(...DIALECTS.map(({ name, about }) => new Option(about, name)));
select("profile").append(...PROFILES.map(({ name, about }) => Object.assign(new Option(name), { title: about })));
select("property-examples").append(new Option("Add an example…", ""), ...[...PROPERTIES].map(([name, text]) => new Option(name, text)));

select("dialect").onchange = () => changeWork({ dialect: select("dialect").value });
select("profile").onchange = () => changeWork({ profile: select("profile").value });
lenient.onchange = () => changeWork({ lenient: lenient.checked });
select("by").onchange = () => {
  desk.move({ byStatement: select("by").value === "statement" });
  move("stay");
};
select("property-examples").onchange = () => {
  const [text, example] = [propertyOf(desk.sheet), select("property-examples").value];
  select("property-examples").value = "";
  if (!text.includes(example.trim())) change({ property: `${example}\n${text}` });
};
field("property").onbeforeinput = () => {
  const { value, selectionStart, selectionEnd } = field("property");
  const loss = desk.sheet.property !== null && lossOf(value.slice(selectionStart, selectionEnd), value);
  if (loss) programs.beforeLoss(loss);
};
field("property").oninput = () => change({ property: field("property").value }, QUESTION_PAUSE);
field("their-output").oninput = () => change({ output: field("their-output").value }, QUESTION_PAUSE);
field("their-messages").oninput = () => change({ messages: field("their-messages").value }, QUESTION_PAUSE);

listenToKeys();
listenToTabs(chooseTab);
addEventListener("hashchange", () => {
  const place = takeLink();
  if (place) receive(place);
});
const linked = takeLink();
// What the book links to can be had there again, so it is not added to the list until it is changed.
if (linked && document.referrer.startsWith(new URL("book/", location.href).href)) desk.open(null, sheetOf(linked));
else if (linked) desk.receive(linked);
showSheet();
