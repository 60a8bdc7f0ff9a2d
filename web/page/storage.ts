// Keeping work in the browser. Each tab has its own, and a new tab starts from the latest of any.

export type Slot = "place" | "earlier" | "edited" | "output" | "messages";

/** Says whether it could be kept: storage may be full, or turned off. */
export function keep(slot: Slot, text: string): boolean {
  try {
    for (const storage of [sessionStorage, localStorage]) storage.setItem(`vdl-basic.${slot}`, text);
    return true;
  } catch {
    return false;
  }
}

export function kept(slot: Slot): string | null {
  try {
    return sessionStorage.getItem(`vdl-basic.${slot}`) ?? localStorage.getItem(`vdl-basic.${slot}`);
  } catch {
    return null;
  }
}
