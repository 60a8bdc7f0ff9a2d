// axe-core finds nothing serious on any kind of page, in either theme or at either size.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";

import axe from "axe-core";

import { DESKTOP, linkTo, openTab, PHONE, press, reply, scenarios, sees, type } from "./browser.js";

const { scenario } = scenarios();
const BOOK = ["index", "ecma55-12", "lee72-notation", "print.comma", "properties", "words", "search"];
const tracePage = execFileSync(process.env.VDL_BASIC ?? "vdl-basic", ["trace", "examples/means.bas", "--format", "html"], { encoding: "utf8" });

async function check(page, what) {
  if (await page.evaluate(() => !window.axe)) await page.evaluate(axe.source);
  for (const colorScheme of ["light", "dark"]) {
    await page.emulateMedia({ colorScheme });
    const { violations } = await page.evaluate(() => window.axe.run({ resultTypes: ["violations"] }));
    const serious = violations.filter(({ impact }) => impact === "serious" || impact === "critical");
    assert.deepEqual(serious.map(({ id, nodes }) => `${id}: ${nodes.map(({ target }) => target).join(" ")}`), [], `${what}, ${colorScheme}`);
  }
}

const BUSY = "DIM T(40,2) / INPUT N / FOR X=0 TO 1 STEP .1 / LET T(N,1)=X/0 / LET S=X / NEXT X / PRINT X";

for (const [size, options] of Object.entries({ desktop: DESKTOP, phone: PHONE })) {
  scenario(`the playground, at ${size} size`, linkTo(BUSY, "break=60"), async (page) => {
    await page.click("#run");
    await page.locator("#reply").waitFor();
    await check(page, "a reply");
    await reply(page, "1");
    await sees(page, "#position", "breakpoint");
    await press(page, "Why this value?");
    await sees(page, "#why", "made from");
    await check(page, "This step");
    await openTab(page, "Is this allowed?");
    await page.fill("#their-output", "? 1\n 77 \n");
    for (const [tab, last] of [
      ["Is this allowed?", ".verdict.violates"], ["Four definitions", ".side"], ["Portable?", ".held"],
      ["Properties", ".verdict.open"], ["Lee's objects", "#objects-answer:has-text('s-text')"],
    ]) {
      await openTab(page, tab);
      await page.locator(last).first().waitFor();
      await check(page, tab);
    }
    await openTab(page, "This step");
    await type(page, "10 print\n");
    await sees(page, "#step", "Turn on Lenient");
    await check(page, "errors");
    await page.click("#share");
    await check(page, "Share");
  }, options);

  scenario(`the book, at ${size} size`, "book/index.html", async (page, site) => {
    for (const name of BOOK) {
      await page.goto(`${site.address}book/${name}.html?q=tab`);
      if (name === "search") await sees(page, "#results", "print.tab");
      await check(page, name);
    }
  }, options);
}

scenario("the trace page, where Space presses the button that has the focus", "trace.html#step=10", async (page) => {
  await sees(page, "#link", "statement 10");
  await check(page, "the trace page");
  await page.focus("#forward");
  await page.keyboard.press("Space");
  await sees(page, "#link", "statement 11");
  assert.equal(await page.textContent("#play"), "Play");
  for (const key of ["ArrowDown", "ArrowUp"]) await page.keyboard.press(key);
  await sees(page, "#step", /^storeIt stores 60 in Y\./);
}, { ...DESKTOP, prepare: (page) => page.route("**/trace.html", (route) => route.fulfill({ contentType: "text/html", body: tracePage })) });
