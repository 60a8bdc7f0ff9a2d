// The list of the user's programs. Each has a key of its own in the browser's storage, so that no tab
// writes over what another has added. docs/playground.md describes the format.

import { fromLink, type Place, placeOf, toLink } from "./link.js";

/** A place, with what has been pasted for the judge. */
export interface Sheet extends Place {
  output: string;
  messages: string;
}

export interface Entry {
  id: string;
  sheet: Sheet;
  /** When it was last written, in milliseconds. */
  changed: number;
  /** Whether it has been deleted, or replaced by an edit. It can still be opened. */
  discarded: boolean;
}

const PREFIX = "vdl-basic.program.";

export const sheetOf = (place: Place): Sheet => ({ output: "", messages: "", ...place });

/** Its name, or else the words of its first line. */
export function titleOf({ name, work }: Sheet): string {
  const first = /\S.*/.exec(work.program)?.[0].replace(/^\d+ *REM +/i, "");
  return name || first?.slice(0, 32) || "Empty";
}

export function encode({ output, messages, ...place }: Sheet, discarded = false): string {
  return JSON.stringify({ version: 2, link: toLink(place), output, messages, changed: Date.now(), discarded });
}

/** What cannot be read is shown as it is, so that its program can still be copied out. */
export function decode(text: string): Omit<Entry, "id"> {
  try {
    const { link, output = "", messages = "", changed, discarded } = JSON.parse(text) as Record<string, unknown>;
    const sheet = { ...fromLink(String(link), Infinity), output: String(output), messages: String(messages) };
    return { sheet, changed: new Date(Number(changed)).getTime() || 0, discarded: discarded === true };
  } catch {
    return { sheet: sheetOf({ ...placeOf({ program: text }), name: "Damaged" }), changed: 0, discarded: false };
  }
}

export class Shelf {
  /** What the browser would not keep. It lasts only as long as the page. */
  private readonly unkept = new Map<string, string>();
  private trouble: "full" | "off" | null = null;

  constructor(private readonly onTrouble: (trouble: Shelf["trouble"]) => void) {
    this.flush();
  }

  get hasUnkeptWork(): boolean {
    return this.unkept.size > 0;
  }

  /** The latest first. */
  list(): Entry[] {
    const ids = new Set([...this.storedIds(), ...this.unkept.keys()]);
    return [...ids].flatMap((id) => this.get(id) ?? []).sort((a, b) => b.changed - a.changed);
  }

  latest(): Entry | undefined {
    return this.list().find(({ discarded }) => !discarded);
  }

  get(id: string): Entry | null {
    const text = this.unkept.get(id) ?? attempt(() => localStorage.getItem(PREFIX + id));
    return text ? { id, ...decode(text) } : null;
  }

  /** Writes over an entry, or adds one, and gives its id. */
  put(id: string | null, sheet: Sheet, discarded = false): string {
    id ??= crypto.getRandomValues(new Uint32Array(2)).join("-");
    this.unkept.set(id, encode(sheet, discarded));
    this.flush();
    return id;
  }

  remove(id: string): void {
    this.unkept.delete(id);
    attempt(() => localStorage.removeItem(PREFIX + id));
    this.flush();
  }

  private storedIds(): string[] {
    const keys = attempt(() => Object.keys(localStorage)) ?? [];
    return keys.filter((key) => key.startsWith(PREFIX)).map((key) => key.slice(PREFIX.length));
  }

  private flush(): void {
    this.trouble = attempt(() => localStorage.length) === null ? "off" : null;
    for (const [id, text] of this.unkept) {
      try {
        localStorage.setItem(PREFIX + id, text);
        this.unkept.delete(id);
      } catch (error) {
        this.trouble = error instanceof DOMException && error.name === "QuotaExceededError" ? "full" : "off";
      }
    }
    this.onTrouble(this.trouble);
  }
}

/** Any use of storage throws if that is turned off, and a write throws if it is full. */
export function attempt<Result>(use: () => Result): Result | null {
  try {
    return use();
  } catch {
    return null;
  }
}
