// The menu of programs, and the buttons for a new one, for files and for deleting.

import type { Desk } from "./desk.js";
import { EXAMPLES } from "./examples.js";
import { placeOf } from "./link.js";
import { Machine } from "./machine.js";
import { button, byId, causeOf, tell } from "./parts.js";
import { type Sheet, sheetOf } from "./shelf.js";

/** The most bytes of a file that the page opens. */
const LARGEST_FILE = 1 << 20;
const WHEN = new Intl.DateTimeFormat("en-GB", { day: "numeric", month: "short", hour: "2-digit", minute: "2-digit" });

const menu = byId<HTMLSelectElement>("programs");
const nameField = byId<HTMLInputElement>("name");
const filePicker = byId<HTMLInputElement>("file");

/** Its name, or else the words of its first line. */
function titleOf({ name, work }: Sheet): string {
  const first = /\S.*/.exec(work.program)?.[0].replace(/^\d+ *REM +/i, "");
  return name || first?.slice(0, 32) || "Empty";
}

export class Programs {
  private readonly decoder = new Machine("stepping");

  /** `show` puts the desk's sheet on the page. */
  constructor(private readonly desk: Desk, private readonly show: () => void) {
    menu.onchange = () => this.choose(menu.value);
    nameField.oninput = () => {
      desk.change({ name: nameField.value });
      this.list();
    };
    filePicker.onchange = () => void this.openFile();
    byId("new").onclick = () => this.open(null, sheetOf(placeOf({ dialect: desk.sheet.work.dialect, lenient: desk.sheet.work.lenient })));
    byId("open").onclick = () => filePicker.click();
    byId("save").onclick = () => this.saveFile();
    byId("delete").onclick = () => this.delete();
    addEventListener("storage", () => {
      desk.noticeOtherTab();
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
    menu.replaceChildren(
      ...(current ? [] : [new Option(titleOf(sheet), "")]),
      ...group("Your programs", shelf.list().map((each) => new Option(`${titleOf(each.sheet)} (${WHEN.format(each.changed)})`, `own ${each.id}`))),
      ...group("Examples", EXAMPLES.map(({ name }, n) => new Option(name, `example ${n}`))),
    );
    menu.value = current;
    if (nameField.value !== sheet.name) nameField.value = sheet.name;
    nameField.placeholder = titleOf(sheet);
    byId<HTMLButtonElement>("delete").disabled = id === null;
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

  private saveFile(): void {
    const { sheet } = this.desk;
    const href = URL.createObjectURL(new Blob([sheet.work.program.replace(/([^\n])$/, "$1\n")]));
    const name = sheet.name.replace(/[^\p{L}\p{N} ._-]+/gu, "").trim() || "program";
    Object.assign(document.createElement("a"), { href, download: `${name}.bas` }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60_000);
  }

  private delete(): void {
    const { id, sheet, shelf } = this.desk;
    if (id === null) return;
    shelf.remove(id);
    const [next] = shelf.list();
    this.open(next?.id ?? null, next?.sheet ?? sheetOf(placeOf({})));
    tell(`"${titleOf(sheet)}" is deleted. `, button("Undo", () => this.open(shelf.put(null, sheet), sheet)));
  }
}
