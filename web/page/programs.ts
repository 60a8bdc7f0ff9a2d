// The menu of programs, and the buttons for a new one, for files and for deleting.

import type { Desk, Loss } from "./desk.js";
import { EXAMPLES } from "./examples.js";
import { placeOf } from "./link.js";
import { Machine } from "./machine.js";
import { button, byId, causeOf, tell } from "./parts.js";
import { type Sheet, sheetOf, titleOf } from "./shelf.js";

/** The most bytes of a file that the page opens. */
const LARGEST_FILE = 1 << 20;
const WHEN = new Intl.DateTimeFormat("en-GB", { day: "numeric", month: "short", hour: "2-digit", minute: "2-digit", second: "2-digit" });
const DISCARDED = "Deleted or replaced";

const menu = byId<HTMLSelectElement>("programs");
const nameField = byId<HTMLInputElement>("name");
const filePicker = byId<HTMLInputElement>("file");

export class Programs {
  private readonly decoder = new Machine("stepping");

  /** `show` puts the desk's sheet on the page, and `startTyping` moves to its editor. */
  constructor(private readonly desk: Desk, private readonly show: () => void, startTyping: () => void) {
    menu.onchange = () => this.choose(menu.value);
    nameField.oninput = () => {
      desk.change({ name: nameField.value });
      this.list();
    };
    filePicker.onchange = () => void this.openFile();
    byId("new").onclick = () => {
      this.open(null, sheetOf(placeOf({})));
      startTyping();
    };
    byId("open").onclick = () => filePicker.click();
    byId("save").onclick = () => this.saveFile(desk.sheet.work.program, "bas");
    byId("delete").onclick = () => this.delete();
    addEventListener("storage", () => {
      const { id } = desk;
      const follow = button("Open that tab's version", () => this.choose(`own ${id}`));
      if (desk.noticeOtherTab()) tell("Another tab has changed this program. This tab keeps the version that it had. ", follow);
      this.list();
    });
    addEventListener("beforeunload", (event) => desk.shelf.hasUnkeptWork && event.preventDefault());
  }

  /** Brings the menu and the name up to date. */
  list(): void {
    const { id, sheet, shelf } = this.desk;
    const group = (label: string, options: HTMLOptionElement[]) => {
      const made = Object.assign(document.createElement("optgroup"), { label });
      made.append(...options);
      return options.length ? [made] : [];
    };
    const example = EXAMPLES.findIndex(({ work }) => work.program === sheet.work.program);
    const current = id !== null ? `own ${id}` : example >= 0 ? `example ${example}` : "";
    const entries = shelf.list();
    const own = (discarded: boolean) => entries.filter((each) => each.discarded === discarded)
      .map((each) => new Option(`${titleOf(each.sheet)} (${WHEN.format(each.changed)})`, `own ${each.id}`));
    menu.replaceChildren(
      ...(current ? [] : [new Option(titleOf(sheet), "")]),
      ...group("Your programs", own(false)),
      ...group("Examples", EXAMPLES.map(({ name }, n) => new Option(name, `example ${n}`))),
      ...group(DISCARDED, own(true)),
    );
    menu.value = current;
    if (nameField.value !== sheet.name) nameField.value = sheet.name;
    nameField.placeholder = titleOf(sheet);
    const isDiscarded = entries.some((each) => each.id === id && each.discarded);
    Object.assign(byId("delete"), { disabled: id === null, textContent: isDiscarded ? "Delete for good" : "Delete" });
  }

  /** Keeps what an edit is about to take away. */
  beforeLoss(loss: Loss): void {
    const name = this.desk.keepCopy();
    if (loss === "all" && name) tell(`What you replaced is kept in Programs, as "${name}".`);
  }

  private open(id: string | null, sheet: Sheet): void {
    this.desk.open(id, { ...sheet, tab: this.desk.sheet.tab });
    tell(null);
    this.show();
  }

  private choose(value: string): void {
    const [kind, which = ""] = value.split(" ");
    const [entry, example] = [this.desk.shelf.get(which), EXAMPLES[Number(which)]];
    if (kind === "own" && entry) this.open(entry.id, entry.sheet);
    else if (kind === "example" && example) this.open(null, sheetOf(example));
    else this.list();
    if (entry?.discarded) tell("This program was deleted or replaced. ", button("Put it back", () => this.open(this.desk.shelf.put(entry.id, this.desk.sheet), this.desk.sheet)));
  }

  private async openFile(): Promise<void> {
    const file = filePicker.files?.[0];
    if (!file) return;
    try {
      if (file.size > LARGEST_FILE) throw new Error("it is over 1 MiB");
      const bytes = [...new Uint8Array(await file.arrayBuffer())];
      const program = await this.decoder.ask("Decode", { bytes });
      const { work: { dialect, lenient }, tab } = this.desk.sheet;
      this.desk.receive({ ...placeOf({ program, dialect, lenient }), name: file.name.replace(/\.bas$/i, ""), tab });
      tell(null);
      this.show();
    } catch (error) {
      tell(`${file.name} cannot be opened: ${causeOf(error)}`);
    }
    filePicker.value = "";
  }

  /** Has the browser save a text under the program's name. */
  saveFile(text: string, extension: string): void {
    const href = URL.createObjectURL(new Blob([text.replace(/([^\n])$/, "$1\n")]));
    const name = this.desk.sheet.name.replace(/[^\p{L}\p{N} ._-]+/gu, "").trim() || "program";
    Object.assign(document.createElement("a"), { href, download: `${name}.${extension}` }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60_000);
  }

  /** The first time only sets a program aside. */
  private delete(): void {
    const { id, sheet, shelf } = this.desk;
    if (id === null) return;
    const isForGood = shelf.get(id)?.discarded;
    if (isForGood) shelf.remove(id);
    else shelf.put(id, sheet, true);
    const next = shelf.latest();
    this.open(next?.id ?? null, next?.sheet ?? sheetOf(placeOf({})));
    const fate = isForGood ? "is deleted for good" : `is now under "${DISCARDED}" in Programs`;
    tell(`"${titleOf(sheet)}" ${fate}. `, button("Undo", () => this.open(shelf.put(id, sheet), sheet)));
  }
}
