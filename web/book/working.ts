// A small program that works, for a reader who wants to see how something is written.

import { placeOf } from "../page/link.js";
import type { Started, View } from "../page/protocol.js";
import { type Html, html } from "./html.js";
import { block, moduleOf, opens, requirements } from "./pages.js";

const ask = await moduleOf("stepping");

/** The first of these rules' cases that runs in this dialect with no exception and prints, with what it shows. */
export function workingProgram(heading: string, name: string, dialect: string, ids: string[]): Html | null {
  for (const { id, example } of requirements) {
    if (!example || !ids.includes(id) || example.profile !== "default") continue;
    const place = { ...placeOf({ program: example.program, replies: example.replies, dialect }), name };
    if (ask<Started>({ ask: "Start", work: place.work }).failure !== null) continue;
    const showing = { by_statement: true, corners: {}, follows_stores: false };
    const { step, exceptions, earlier, printed } = ask<View>({ ask: "Move", movement: "run", breakpoints: [], showing });
    if (!step?.ended || exceptions.shown.length > 0 || !earlier) continue;
    return html`<h2>${heading}</h2>${block(example.program)}<p>It shows:</p>${block(earlier + printed)}<p>${opens(place, "Open it in the playground")}</p>`;
  }
  return null;
}
