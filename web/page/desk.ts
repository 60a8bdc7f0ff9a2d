// What this tab has open, and how that is kept. Only the user's own typing, in the tab that last read an
// entry, ever replaces what was typed there. Everything else adds to the list.

import { FIRST } from "./examples.js";
import type { Place } from "./link.js";
import { takeOlderWork } from "./older-work.js";
import { attempt, decode, encode, type Entry, type Sheet, type Shelf, sheetOf, titleOf } from "./shelf.js";

/** The key under which a tab keeps its own copy, with its step, for a reload. */
const OWN = "vdl-basic.open";

/** All of a sheet that cannot be made again with a click. */
const typed = ({ work, property, output, messages }: Sheet) => JSON.stringify([work.program, property, output, messages]);

/** How much of a text an edit takes away, if that is enough for a copy to be kept. */
export type Loss = "all" | "much";
const MANY_ROWS = 5;

export function lossOf(removed: string, text: string): Loss | null {
  if (/\S\s+\S/.test(text) && removed.trim() === text.trim()) return "all";
  return removed.trim().split("\n").length >= MANY_ROWS ? "much" : null;
}

export class Desk {
  sheet = sheetOf(FIRST);
  /** Its entry in the list. An example has none until it is changed. */
  id: string | null = null;

  /** Opens what the tab had before a reload, or else the latest program. */
  constructor(readonly shelf: Shelf) {
    const own = attempt(() => JSON.parse(sessionStorage.getItem(OWN) ?? "") as { id: string | null; text: string });
    const older = takeOlderWork(shelf);
    const { id, sheet } = own ? { id: own.id, sheet: decode(own.text).sheet } : (older ?? shelf.latest() ?? this);
    this.open(id, sheet);
    if (id !== null && !this.isAsListed()) this.addToList();
  }

  open(id: string | null, sheet: Sheet): void {
    [this.id, this.sheet] = [id, sheet];
    this.keepOwnCopy();
  }

  /** Opens a program from a link or a file, and adds it unless the list has it. */
  receive(place: Place): void {
    this.open(null, sheetOf(place));
    if (this.twinsOf(this.sheet).every(({ discarded }) => discarded)) this.addToList();
  }

  /** Before an edit that takes much away, keeps the program as it is. Gives the name of the copy, if it makes one. */
  keepCopy(): string | null {
    const isKept = this.id === null || this.twinsOf(this.sheet).some(({ id }) => id !== this.id);
    const name = `${titleOf(this.sheet)}, before an edit`;
    if (!isKept) this.shelf.put(null, { ...this.sheet, name }, true);
    return isKept ? null : name;
  }

  /** For where the tab is in the run, which is its own affair. */
  move(changes: Partial<Pick<Place, "step" | "byStatement" | "tab">>): void {
    this.open(this.id, { ...this.sheet, ...changes });
  }

  change(changes: Partial<Sheet>): void {
    const [before, isAsListed] = [this.sheet, this.isAsListed()];
    const sheet = { ...before, ...changes };
    if (isAsListed) return this.open(this.shelf.put(this.id, sheet), sheet);
    if (this.id === null && typed(sheet) === typed(before) && sheet.name === before.name) return this.open(null, sheet);
    const isCopy = this.id === null && sheet.name !== "" && sheet.name === before.name;
    this.sheet = isCopy ? { ...sheet, name: `${sheet.name}, changed` } : sheet;
    this.addToList();
  }

  /** Another tab has written. If it has changed this program, this tab's version gets an entry of its own. Says whether it did. */
  noticeOtherTab(): boolean {
    if (this.id === null || this.isAsListed()) return false;
    const sheet = { ...this.sheet, name: `${titleOf(this.sheet)}, before another tab's edit` };
    if (this.shelf.get(this.id)) this.open(this.shelf.put(null, sheet), sheet);
    else this.open(null, this.sheet);
    return this.id !== null;
  }

  private addToList(): void {
    this.open(this.shelf.put(null, this.sheet), this.sheet);
  }

  private twinsOf(sheet: Sheet): Entry[] {
    return this.shelf.list().filter((entry) => typed(entry.sheet) === typed(sheet));
  }

  private isAsListed(): boolean {
    const listed = this.id === null ? null : this.shelf.get(this.id);
    return listed !== null && typed(listed.sheet) === typed(decode(encode(this.sheet)).sheet);
  }

  private keepOwnCopy(): void {
    try {
      sessionStorage.setItem(OWN, JSON.stringify({ id: this.id, text: encode(this.sheet) }));
    } catch {
      // An old copy would hide the list's after a reload.
      attempt(() => sessionStorage.removeItem(OWN));
    }
  }
}
