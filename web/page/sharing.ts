// The Share dialog, and links that are followed.

import { fromLink, LONGEST_LINK, type Place, toLink } from "./link.js";
import { byId, causeOf, tell } from "./parts.js";

export function share(place: Place): void {
  const link = toLink(place);
  if (link.length > LONGEST_LINK) return tell("This program is too long for a link. Save it, and send the file.");
  const field = byId<HTMLInputElement>("shared");
  field.value = `${location.href.split("#")[0]}#${link}`;
  byId("share-note").textContent = "It holds the program, the dialect, the profile, your replies, breakpoints and property, and this step and tab.";
  byId<HTMLDialogElement>("share-dialog").showModal();
  field.select();
  // The clipboard is there only on a secure page.
  navigator.clipboard?.writeText(field.value).then(() => byId("share-note").prepend("Copied. "), () => {});
}

/** The place in the address, if it has a sound one. It is taken out, so that a reload shows the work as it is. */
export function takeLink(): Place | null {
  const link = location.hash.slice(1);
  if (!link) return null;
  history.replaceState(null, "", location.pathname + location.search);
  try {
    tell(null);
    return fromLink(link);
  } catch (error) {
    tell(`${causeOf(error)} Your own work is as you left it.`);
    return null;
  }
}
