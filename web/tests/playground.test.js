// The playground and the book, used as a person would. `SITE` names the folder that web/build wrote.

import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { after, before, test } from "node:test";
import { gzipSync } from "node:zlib";

import { linkTo, numbered, serve, SITE } from "./browser.js";

let site;
before(async () => (site = await serve()));
after(() => site.close());

/** Waits until a part of the page has this text, and fails if it never does. */
const sees = (page, selector, hasText) => page.locator(selector, { hasText }).first().waitFor();

function scenario(name, link, act, options) {
  test(name, async () => {
    const page = await site.open(link, options);
    await act(page);
    assert.deepEqual(page.troubles, []);
    await page.context().close();
  });
}

async function type(page, text) {
  await sees(page, "#position", "Instruction");
  await page.click(".cm-content");
  await page.keyboard.press("Control+a");
  await page.keyboard.type(text);
}

scenario("it opens on an example that steps forwards and back by keyboard", "", async (page) => {
  await sees(page, "#step", "Nothing has run yet");
  for (let n = 0; n < 5; n++) await page.keyboard.press("ArrowRight");
  await sees(page, "#step code", "50 PRINT I,S");
  assert.equal(await page.textContent("#output"), " 1              1 \n");
  await page.keyboard.press("ArrowLeft");
  await sees(page, ".cm-line.current", "40 LET S=S+I*I");
  assert.equal(await page.textContent("#output"), "");
  assert.deepEqual(await page.locator("#variables .fresh").allTextContents(), ["S", "10"]);
  await page.selectOption("#by", "instruction");
  await page.click("#back");
  await sees(page, "#step code", "int-infix-expression(+)");
  assert.deepEqual(await page.locator("#control .may-go").allTextContents(), ["store"]);
});

scenario("an error is marked as it is typed, with its clause", "", async (page) => {
  await type(page, "10 GOTO 15\n20 END");
  await sees(page, ".cm-lintRange-error", "15");
  await sees(page, "#step .problem", /there is no line 15.*ECMA-55 12\.4/);
  await page.selectOption("#dialect", "lee72");
  await page.click("#run");
  await sees(page, "#position", "A fatal exception");
  assert.equal(await page.locator(".cm-lintRange-error").count(), 0);
});

scenario("INPUT is answered in the page, and a link and a reload keep the reply and the step", "", async (page) => {
  await type(page, numbered("INPUT A / PRINT 2*A"));
  await page.keyboard.press("Control+Enter");
  await page.fill("#reply", "X");
  await page.keyboard.press("Enter");
  await sees(page, "#exceptions", "needs a number");
  await page.fill("#reply", "21");
  await page.keyboard.press("Enter");
  await sees(page, "#position", "reached END");
  await page.selectOption("#profile", "single");
  await sees(page, "#position", "Instruction 0");
  await page.click("#run");
  await sees(page, "#position", "reached END");
  await page.click("#back");
  await sees(page, "#step code", "20 PRINT");
  await page.click("#share");
  const other = await site.open(await page.inputValue("#shared"));
  await page.reload();
  for (const each of [page, other]) {
    await sees(each, "#step code", "20 PRINT");
    assert.equal(await each.textContent("#output"), "? X\n? 21\n 42 \n");
    assert.equal(await each.inputValue("#profile"), "single");
  }
});

scenario("typed work outlasts an example and a link", "", async (page) => {
  await type(page, numbered("PRINT 4711"));
  await page.selectOption("#examples", "Primes");
  await page.evaluate((link) => (location.hash = link), linkTo("PRINT 5"));
  await sees(page, ".cm-line", "PRINT 5");
  await page.selectOption("#examples", "Your earlier program");
  await sees(page, ".cm-line", "PRINT 4711");
});

scenario("an endless loop can be stopped and stepped back", linkTo("LET A=A+1 / GOTO 10"), async (page) => {
  await sees(page, "#position", "Instruction 0");
  await page.click("#run");
  await sees(page, "#position", /Instruction \d{7}.*Running/);
  await page.click("#run:has-text('Stop')");
  await sees(page, "#position", /\d\. $/);
  const position = async () => Number(/\d+/.exec(await page.textContent("#position")));
  const stopped = await position();
  await page.click("#back");
  await page.locator("#position", { hasNotText: String(stopped) }).waitFor();
  assert.ok(stopped - (await position()) <= 7);
});

for (const [statements, limit] of [
  ['PRINT "ABCDEFGHIJKLMNOPQRSTUVWXYZ" / GOTO 10', "printed over"],
  ["DIM A(99999999) / FOR I=0 TO 99999999 STEP 1024 / LET A(I)=1 / NEXT I", "512 MiB"],
]) {
  scenario(`the page says when it has ${limit}, and goes on working`, linkTo(statements), async (page) => {
    await sees(page, "#position", "Instruction 0");
    await page.click("#run");
    await sees(page, "body", new RegExp(`Limit reached.*${limit}`));
    await page.selectOption("#examples", "Squares");
    await page.click("#forward");
    await sees(page, "#step code", "10 REM");
  });
}

const stored = readFileSync("spec-tests/stored/link-1.txt", "utf8").trim();
scenario("a link of version 1 opens whole", `#${stored}`, async (page) => {
  await sees(page, "#step code", "add-to-output");
  assert.deepEqual([await page.inputValue("#dialect"), await page.inputValue("#profile")], ["umass73", "minimal"]);
  assert.equal(await page.textContent("#output"), "? 2,A&B\nA&B 4");
});

for (const [link, message] of [
  [stored.slice(0, -6), "cut short"],
  [`${stored}%E`, "stray %"],
  [stored.replace("umass73", "fortran"), '"fortran" is not a dialect'],
  [stored.replace(/step=\d+/, "step=-1"), "its step is not a whole number"],
  ["program=" + "A".repeat(300_000), "too long"],
  ["section-2", "no program"],
]) {
  scenario(`a bad link gets the message "${message}"`, `#${link}`, async (page) => {
    await sees(page, "#notice", message);
    await sees(page, ".cm-line", "THE SUM OF THE FIRST SQUARES");
  });
}

const markup = "</script><img src=x onerror=alert(1)>";
const hostile = linkTo(`INPUT A$ / PRINT "${markup}";RND-RND`, `lenient=1&step=999&reply=${encodeURIComponent("<b>x</b>")}`);
scenario("program text stays text in every view", hostile, async (page) => {
  await sees(page, "#output", markup);
  for (const [tab, answer] of [["Four definitions", "compare"], ["Every order", "explore"], ["Lee's objects", "syntax"]]) {
    await page.getByRole("tab", { name: tab }).click();
    await sees(page, `#${answer}-answer`, markup);
  }
  await page.getByRole("tab", { name: "Is this allowed?" }).click();
  await page.fill("#their-output", "? <b>x</b>\n<img src=y>");
  await page.click("#judge");
  await sees(page, "#judge-answer", "<img src=");
  assert.equal(await page.locator("img:not(.cm-widgetBuffer), #output b").count(), 0);
});

scenario("the four definitions part at a step that can be gone to", linkTo("FOR I=1 TO 3 / NEXT I / PRINT I"), async (page) => {
  await page.getByRole("tab", { name: "Four definitions" }).click();
  await sees(page, "article", /UMass 1973 3.*They part at statement 4, in line 20/s);
  await sees(page, "article", /ISO 6373 4.*No statement differs/s);
  await page.getByRole("button", { name: "Step to it" }).click();
  await sees(page, "#variables .fresh", "43");
});

scenario("the judge gives its verdict on pasted output", linkTo("PRINT 1/2"), async (page) => {
  await page.getByRole("tab", { name: "Is this allowed?" }).click();
  for (const [output, verdict] of [[" .5\n", /^conforms/], [" 0.5\n", /^violates.*starts with its full stop/s]]) {
    await page.fill("#their-output", output);
    await page.click("#judge");
    await sees(page, "#judge-answer", verdict);
  }
});

scenario("a step links to its page of the book, whose case opens in the editor", linkTo("FOR I=2 TO 1 / NEXT I"), async (page) => {
  await sees(page, "#position", "Instruction 0");
  await page.click("#forward");
  await page.locator("#step a", { hasText: "for.no-passes" }).click();
  await sees(page, "h1", "for.no-passes");
  await sees(page, "tr", /ISO 6373\s*14\.4/);
  await sees(page, "figure", /loops\.rs.*fn leave_loop/s);
  const program = await page.locator("pre").first().textContent();
  await page.click(".open");
  await sees(page, ".cm-line", program.split("\n")[0]);
  await page.click("#run");
  await sees(page, "#position", "reached END");
});

scenario("it fits a phone", "", async (page) => {
  await sees(page, "#position", "Instruction 0");
  for (const tab of await page.getByRole("tab").all()) {
    await tab.click();
    assert.ok(await page.evaluate(() => document.documentElement.scrollWidth <= innerWidth));
  }
}, { viewport: { width: 360, height: 640 } });

test("every link of the book leads to a page of it", () => {
  const pages = readdirSync(`${SITE}/book`).filter((name) => name.endsWith(".html"));
  assert.ok(pages.length > 300);
  for (const name of pages) {
    for (const [, target] of readFileSync(`${SITE}/book/${name}`, "utf8").matchAll(/<a href="([^".][^"#]*)/g)) {
      assert.ok(pages.includes(target), `${name} links to ${target}`);
    }
  }
});

test("all that the first screen can load is at most 1 MB compressed", (t) => {
  const files = readdirSync(SITE).filter((name) => name !== "book");
  const bytes = files.reduce((sum, name) => sum + gzipSync(readFileSync(`${SITE}/${name}`)).length, 0);
  t.diagnostic(`${bytes} bytes`);
  assert.ok(bytes <= 1_000_000);
});
