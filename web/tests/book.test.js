// The book, used as a person would.

import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { test } from "node:test";

import { fitsItsWidth, linkTo, press, scenarios, sees } from "./browser.js";
import { SITE } from "./modules.js";

const { scenario, atBothSizes } = scenarios();

scenario("a step links to its page of the book, whose case opens at the step that applies the rule", linkTo("FOR I=2 TO 1 / NEXT I"), async (page) => {
  await page.click("#forward");
  await page.locator("#step a", { hasText: "for.no-passes" }).click();
  await sees(page, "h1", "for.no-passes");
  await sees(page, "tr", /ISO 6373\s*14\.4/);
  await sees(page, "figure", /loops\.rs.*fn leave_loop/s);
  assert.equal(await page.locator("figure").count(), 1);
  await page.click(".open");
  await sees(page, "#step", /^compare\(I\)In 10 FOR.*the body does not run at all/);
  assert.equal(await page.locator('optgroup[label="Your programs"] option').count(), 1);
  await page.goBack();
  await page.getByRole("link", { name: "Test it in the playground" }).click();
  await sees(page, "#properties-answer", /^a-loop-may-have-no-passes holds/);
});

atBothSizes("a search finds a rule by its words, and a chapter by a keyword", "book/index.html", async (page) => {
  await page.fill("#q", "what happens when I divide by zero");
  await press(page, "Search");
  await sees(page, "#results li:nth-child(-n+2)", "expression.division-by-zero");
  for (const [words, first] of [
    ["how do I write a FOR loop", "13 FOR and NEXT"], ["why was my line rejected", /^rejected/], ["lenient", /^lenient/], ["comment", /remark/i],
  ]) {
    await page.fill("#q", words);
    await sees(page, "#results li:first-child", first);
  }
  await page.fill("#q", ";");
  await sees(page, "#results", "print.keeps-line");
  await page.fill("#q", "xyzzy");
  await sees(page, "#count", "0 pages");
  await page.fill("#q", "syntax of GOSUB");
  await page.getByRole("link", { name: "12 Control statements" }).click();
  await sees(page, "#gosub-statement .form", "GO space* SUB line-number");
  assert.ok(await page.locator("#gosub-statement svg").isVisible());
  assert.ok(await fitsItsWidth(page));
});

scenario("each dialect has its own chapters and its own syntax", "book/index.html", async (page) => {
  for (const [document, chapter, signs] of [
    ["ECMA-55", "8 Expressions", "^"],
    ["ISO 6373", "9 Expressions", "^"],
    ["UMass 1973", "6 Expressions", "^ | ↑ | **"],
    ["Lee 1972", "A1 Concrete syntax", "^ | ↑"],
  ]) {
    await page.locator("header a", { hasText: document }).click();
    await page.getByRole("link", { name: chapter, exact: true }).click();
    assert.equal(await page.textContent("#involution .form"), `→ ${signs}`);
  }
  await page.goto(new URL("ecma55-11.html", page.url()).href);
  await sees(page, "#let-statement", /LET\?.*These rules narrow it.*let\.keyword/s);
});

scenario("a rule of form shows a program that keeps it before one that breaks it", "book/for.form.html", async (page) => {
  await sees(page, "main", /keeps the rule10 FOR I=\d+ TO .*NEXT I.*breaks the rule/s);
  await page.getByRole("link", { name: "ECMA-55" }).nth(1).click();
  await page.locator("#for-statement").getByRole("link", { name: "Lee 1972" }).click();
  await sees(page, ":target h3", "for-st");
});

test("the page on properties names no flag and no command", () => {
  assert.doesNotMatch(readFileSync(`${SITE}/book/properties.html`, "utf8"), /--[a-z]|<code>vdl-basic/);
});

scenario("an example names the values of the profile that it depends on", "book/print.comma.html", async (page) => {
  await sees(page, ".depends", "zone_width = 15");
  assert.doesNotMatch(await page.textContent(".depends"), /max_string|numbers/);
});

scenario("the theme lasts through a reload, and into the book and back", "", async (page) => {
  const background = () => page.evaluate(() => getComputedStyle(document.body).backgroundColor);
  const light = await background();
  await press(page, "Light / dark");
  const dark = await background();
  assert.notEqual(dark, light);
  await page.reload();
  assert.equal(await background(), dark);
  await page.getByRole("link", { name: "The book" }).click();
  await sees(page, "h1", "chapter by chapter");
  assert.equal(await background(), dark);
  await press(page, "Light / dark");
  await page.getByRole("link", { name: "The playground" }).click();
  await sees(page, "#position", "Instruction");
  assert.equal(await background(), light);
});

test("every link of the book leads to a page of it, and to a place that the page has", () => {
  const names = readdirSync(`${SITE}/book`).filter((name) => name.endsWith(".html"));
  const pages = new Map(names.map((name) => [name, readFileSync(`${SITE}/book/${name}`, "utf8")]));
  assert.ok(pages.size > 300);
  for (const [name, text] of pages) {
    for (const [, target, place] of text.matchAll(/<a href="(?!\.)([^"#]*)#?([^"]*)/g)) {
      assert.ok(pages.get(target || name)?.includes(place && `id="${place}"`), `${name} links to ${target}#${place}`);
    }
  }
});
