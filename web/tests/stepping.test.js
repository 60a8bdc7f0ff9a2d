// Moving through a run, as a person would. `SITE` names the folder that web/build wrote.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";

import { choose, DESKTOP, linkTo, numbered, openTab, PHONE, press, reply, scenarios, sees, type } from "./browser.js";
import { SITE } from "./modules.js";

const { scenario, atBothSizes } = scenarios();
const position = async (page) => Number(/\d+/.exec(await page.textContent("#position")));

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
  await sees(page, "#step", /^storeIn 40 LET S=S\+I\*IIt stores 1 in S, in place of 0\./);
  await page.click("#back");
  await sees(page, "#step code", "int-infix-expression(+)");
  assert.deepEqual(await page.locator("#control .may-go").allTextContents(), ["store"]);
});

scenario("the arrows step after a menu or a tab has been used, and not behind the Share dialog", "", async (page) => {
  await sees(page, "#position", "Instruction 0");
  await page.focus("#dialect");
  await page.keyboard.press("ArrowRight");
  await sees(page, "#step code", "10 REM");
  await openTab(page, "This step");
  await page.keyboard.press("ArrowRight");
  await sees(page, "#step code", "20 LET");
  assert.equal(await page.inputValue("#dialect"), "ecma55");
  await page.click("#share");
  await page.focus("dialog button");
  await page.keyboard.press("ArrowRight");
  await page.keyboard.press("Escape");
  await page.keyboard.press("ArrowLeft");
  await sees(page, "#step code", "10 REM");
  // Someone who comes to the tabs by keyboard moves along them.
  await page.focus("#output");
  await page.keyboard.press("Tab");
  await page.keyboard.press("ArrowRight");
  await sees(page, "[aria-selected=true]", "Four definitions");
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

scenario("a hint offers the button that makes the program run", linkTo("A=1"), async (page) => {
  await press(page, "Turn on Lenient");
  await sees(page, "#position", "Instruction 0");
  await type(page, numbered("PRINT RND(X)"));
  await sees(page, "#step", "write RND alone");
  assert.deepEqual(await page.locator("#step button").allTextContents(), ["Read it as Lee 1972"]);
  await page.click("#step button");
  await sees(page, "#position", "Instruction 0");
  assert.equal(await page.inputValue("#dialect"), "lee72");
});

scenario("INPUT is answered in the page, and a link and a reload keep the reply and the step", "", async (page, site) => {
  await type(page, numbered("INPUT A / PRINT 2*A"));
  await page.keyboard.press("Control+Enter");
  await sees(page, "#step", /^10 INPUT AIt asks for a reply\./);
  await reply(page, "X");
  await sees(page, "#exceptions", "needs a number");
  await reply(page, "21");
  await sees(page, "#position", "reached END");
  await sees(page, "#exceptions", /^Earlier: /);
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

atBothSizes("going back over INPUT asks again, with the old reply offered", linkTo("INPUT A / INPUT B / PRINT A+B"), async (page) => {
  const runTo = async (offered) => {
    await sees(page, "#position", "waiting for your reply");
    await page.waitForFunction((text) => !document.getElementById("reply-form").hidden && document.getElementById("reply").value === text, offered);
  };
  const again = async () => {
    await sees(page, "#position", "reached END");
    await page.click("#run-back");
    await page.click("#run");
  };
  await page.click("#run");
  await reply(page, "1");
  await reply(page, "2");
  await again();
  await runTo("1");
  await page.keyboard.press("Enter");
  await runTo("2");
  await reply(page, "40");
  await sees(page, "#output", /^\? 1\n\? 40\n 41 \n$/);
  await again();
  await runTo("1");
  await reply(page, "5");
  await runTo("");
  assert.equal(await page.textContent("#output"), "? 5\n? ");
});

scenario("Output keeps its height after bad replies, on a phone", linkTo("INPUT A"), async (page) => {
  await page.click("#run");
  for (const count of [1, 2, 3, 4]) {
    await reply(page, "X");
    await page.locator(`#exceptions li:nth-child(${count})`).waitFor();
  }
  assert.ok((await page.locator("#output").boundingBox()).height >= 60);
}, PHONE);

scenario("a reply in small letters offers Lenient, which then takes it", linkTo("INPUT A$ / PRINT A$"), async (page) => {
  await page.click("#run");
  await reply(page, "ann");
  await press(page, "Turn on Lenient");
  await sees(page, "#step", 'It takes the reply "ann"');
  await page.click("#run");
  await sees(page, "#output", /^\? ann\nann\n$/);
});

scenario("on a phone the foot of the page tells of the step or the error, and output that is too wide says so", linkTo("PRINT 1,2,3,4,5"), async (page) => {
  await page.click("#forward");
  await sees(page, "#gist", "10 PRINT 1,2,3,4,5: it prints 1");
  await sees(page, "#output-cut", "go on to the right");
  await type(page, numbered("X=5"));
  await sees(page, "#gist", "must begin with LET");
  await page.click("#run");
  await page.waitForFunction(() => document.querySelector("#step button").getBoundingClientRect().bottom < document.querySelector("footer").getBoundingClientRect().top);
}, PHONE);

scenario("a step shows the pending GOSUBs, and a comparison its values", linkTo("GOSUB 20 / GOSUB 30 / LET A=4 / IF A>5 THEN 50", "break=50"), async (page) => {
  await page.click("#run");
  await sees(page, "#step", "It finds that 4 > 5 is false.");
  await sees(page, "#loops", "In a subroutine called from line 20, in one called from line 10.");
  await press(page, "Why this value?");
  await sees(page, "#why", "A = 4, stored in line 30");
});

const SUMS = "READ K / FOR I=1 TO 3 / LET A(I)=K*I / LET S=S+A(I) / NEXT I / PRINT 111;S;222 / DATA 7";

atBothSizes("a breakpoint stops a run in both directions", linkTo(SUMS), async (page) => {
  const stopsAt = async (button, pass) => {
    await page.click(button);
    await sees(page, "#loops", `I = ${pass}`);
    await sees(page, "#position", "Stopped at the breakpoint, before line 40.");
  };
  await page.click('.spot[data-line="40"]');
  await stopsAt("#run", 1);
  await stopsAt("#run", 2);
  await page.reload();
  await stopsAt("#run", 3);
  await stopsAt("#run-back", 2);
  await page.click('.spot.breaks.next[data-line="40"]');
  await page.click("#run");
  await sees(page, "#position", "reached END");
});

atBothSizes("a click on a variable leads to its store, and from there to where the value came from", linkTo(SUMS, "step=999"), async (page) => {
  await page.locator("#variables").getByRole("button", { name: "S", exact: true }).click();
  await sees(page, "#step", /^40 LET S=S\+A\(I\)It stores 42 in S, in place of 21\./);
  await press(page, "Why this value?");
  await sees(page, "#why", "S = 42 was made from");
  assert.deepEqual(await page.locator("#why li").allTextContents(), ["S = 21, stored in line 40", "I = 3, stored in line 50", "A(3) = 21, stored in line 30"]);
  await press(page, "A(3) = 21, stored in line 30");
  await press(page, "K = 7, stored in line 10");
  await sees(page, "#why", "the datum 7 in line 70");
  await sees(page, ".cm-line.current", "10 READ K");
});

/** The middle of the first character of this text in the output. */
async function clickOutput(page, wanted) {
  await page.locator("#output").scrollIntoViewIfNeeded();
  const { x, y } = await page.evaluate((text) => {
    const [node, range] = [document.getElementById("output").firstChild, new Range()];
    range.setStart(node, node.data.indexOf(text));
    range.setEnd(node, range.startOffset + 1);
    node.parentElement.scrollTop += range.getBoundingClientRect().top - node.parentElement.getBoundingClientRect().top;
    const { left, top, width, height } = range.getBoundingClientRect();
    return { x: left + width / 2, y: top + height / 2 };
  }, wanted);
  await page.mouse.click(x, y);
}

atBothSizes("a click on output leads to the step that printed it", linkTo(SUMS, "step=999"), async (page) => {
  await sees(page, "#position", "reached END");
  await clickOutput(page, "42");
  await sees(page, "#step", /It prints 42\./);
  assert.equal(await page.textContent("#output"), " 111  42 ");
  await page.click(".why.latest");
  await sees(page, "#why", "S = 42, stored in line 40");
});

scenario("so it does far back in a long run, where steps are skipped", linkTo("FOR I=1 TO 300 / FOR J=1 TO 300 / NEXT J / PRINT I*1000 / NEXT I", "step=9999999"), async (page) => {
  await sees(page, "#position", "reached END");
  await clickOutput(page, "123000");
  await sees(page, "#step", /It prints 123000\./);
  await sees(page, "#loops", "I = 123");
  assert.equal(await page.textContent("#output"), Array.from({ length: 123 }, (_, n) => ` ${(n + 1) * 1000} `).join("\n"));
});

scenario("the slider covers the whole run before any of it has been stepped", linkTo(SUMS), async (page) => {
  await sees(page, "#length", "in all");
  const length = await page.getAttribute("#slider", "max");
  await page.fill("#slider", length);
  await sees(page, "#position", `Instruction ${length}. The run has reached END.`);
  await page.fill("#slider", "8");
  await sees(page, "#step code", "10 READ K");
});

scenario("an array is a table that folds and follows the stores, and the loop's variable stays in view",
  linkTo("DIM T(99,30) / FOR I=1 TO 90 / LET T(I,20)=I / NEXT I", "break=40"), async (page) => {
    for (let n = 0; n < 30; n++) await page.click("#run");
    await sees(page, "#arrays td.fresh", "30");
    await sees(page, "#arrays", /T\(0 to 99, 0 to 30\)Rows +to 49 are shown, of 100\.Columns +to 21 are shown, of 31\./);
    const [loop, cell, pane] = await Promise.all(["#loops li", "#arrays td.fresh", "#variables-pane"].map((it) => page.locator(it).boundingBox()));
    for (const { y, height } of [loop, cell]) assert.ok(y >= pane.y && y + height <= pane.y + pane.height);
    await page.getByLabel("Rows").fill("3");
    await page.keyboard.press("Enter");
    await page.getByTitle("Go to the step that last set T(4,20)").click();
    await sees(page, "#step", "It stores 4 in T(4,20).");
    await page.click("#arrays summary");
    await page.click("#forward");
    await sees(page, "#loops", "I = 5");
    assert.ok(!(await page.isVisible("#arrays table")));
  });

scenario("whatever is cut says how much", linkTo("DIM A(300) / FOR I=1 TO 300 / LET A(I)=1/0 / PRINT TAB(70);12345 / NEXT I", "step=99999"), async (page) => {
  await sees(page, "#exceptions", "250 earlier exceptions are not shown.");
  await sees(page, "#output-cut", /^\d+ earlier characters are not shown\./);
  await openTab(page, "Lee's objects");
  await sees(page, "#xi", "101 more values are not shown.");
  await openTab(page, "This step");
  await type(page, numbered(Array(205).fill("CLS").join(" / ")));
  await sees(page, "#step", "5 more errors are not shown.");
});

scenario("an endless loop can be stopped and stepped back", linkTo("LET A=A+1 / GOTO 10"), async (page) => {
  await sees(page, "#position", "Instruction 0");
  await page.click("#run");
  await sees(page, "#position", /Instruction \d{7}.*Running/);
  await page.click("#run:has-text('Stop')");
  await sees(page, "#position", /\d\. $/);
  const stopped = await position(page);
  await page.click("#back");
  await page.locator("#position", { hasNotText: String(stopped) }).waitFor();
  assert.ok(stopped - (await position(page)) <= 7);
});

scenario("so can a long search backwards", linkTo("DEF FNA(X)=X / LET B=FNA(1) / LET A=A+1 / GOTO 30", "step=300000000"), async (page) => {
  await sees(page, "#position", /^Instruction 300000000\. $/);
  await press(page, "FNA.X");
  await page.click("#run:has-text('Stop')");
  await page.locator("#run", { hasText: "Run" }).waitFor();
  await sees(page, "#position", /^Instruction 300000000\. $/);
});

for (const [statements, limit] of [
  ['PRINT "ABCDEFGHIJKLMNOPQRSTUVWXYZ" / GOTO 10', "printed over"],
  ["DIM A(99999999) / FOR I=0 TO 99999999 STEP 1024 / LET A(I)=1 / NEXT I", "512 MiB"],
]) {
  scenario(`the page says when it has ${limit}, and goes on working`, linkTo(statements), async (page) => {
    await sees(page, "#position", "Instruction 0");
    await page.click("#run");
    await sees(page, "#position", new RegExp(`Limit reached.*${limit}`));
    await choose(page, "Squares");
    await page.click("#forward");
    await sees(page, "#step code", "10 REM");
  });
}

const loaded = new Set();
scenario("all that the first screen loads is at most 1 MB compressed", "", async (page) => {
  await sees(page, "#length", "in all");
  await page.click("#run");
  await sees(page, "#position", "reached END");
  const bytes = [...loaded].reduce((sum, name) => sum + gzipSync(readFileSync(`${SITE}/${name}`)).length, 0);
  console.log(`${[...loaded].join(", ")}: ${bytes} bytes`);
  assert.ok(loaded.has("stepping.wasm") && loaded.has("worker.js") && bytes <= 1_000_000);
}, { ...DESKTOP, prepare: (page) => page.context().on("request", (request) => loaded.add(request.url().split("/").at(-1) || "index.html")) });
