// Work in version 1 of the stored format: one place and one earlier place, for each tab and for all.

import { fromLink, placeOf } from "./link.js";
import { attempt, type Entry, type Sheet, type Shelf, sheetOf } from "./shelf.js";

const SLOTS = ["earlier", "place", "edited", "output", "messages"] as const;

/** Moves it to the list, and gives the entry that this tab was showing, if there was any such work. */
export function takeOlderWork(shelf: Shelf): Entry | null {
  const storages = [attempt(() => localStorage), attempt(() => sessionStorage)].flatMap((each) => each ?? []);
  let showing: Entry | null = null;
  for (const storage of storages) {
    const [earlier, place, , output, messages] = SLOTS.map((slot) => attempt(() => storage.getItem(`vdl-basic.${slot}`)));
    if (earlier) add(shelf, read(earlier));
    if (place) showing = add(shelf, { ...read(place), output: output ?? "", messages: messages ?? "" });
  }
  if (!shelf.hasUnkeptWork) {
    for (const storage of storages) for (const slot of SLOTS) attempt(() => storage.removeItem(`vdl-basic.${slot}`));
  }
  return showing;
}

const read = (link: string): Sheet => sheetOf(attempt(() => fromLink(link, Infinity)) ?? { ...placeOf({ program: link }), name: "Damaged" });

function add(shelf: Shelf, sheet: Sheet): Entry {
  const kept = ({ work, output, messages }: Sheet) => JSON.stringify([work, output, messages]);
  const same = shelf.list().find((entry) => kept(entry.sheet) === kept(sheet));
  return { id: same?.id ?? shelf.put(null, sheet), sheet, changed: Date.now(), discarded: false };
}
