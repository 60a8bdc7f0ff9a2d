// A user's programs are never lost, and links and saved work of every version open.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";

import { addTo, choose, linkTo, numbered, openTab, press, scenarios, sees, type } from "./browser.js";

const { scenario, atBothSizes } = scenarios();
const MINE = numbered("PRINT 4711");
const [OWN, DISCARDED] = ["Your programs", "Deleted or replaced"];
const stored = (name) => readFileSync(`spec-tests/stored/${name}`, "utf8").trim();
const program = async (page) => (await page.locator(".cm-line").allTextContents()).join("\n");
const listed = (page) => page.locator(`optgroup[label="${OWN}"] option`).count();

async function secondTab(page) {
  const other = await page.context().newPage();
  await other.goto(page.url());
  return other;
}

for (const [name, answer, status] of [["is loading", () => {}, "Loading…"], ["has failed to load", (route) => route.abort(), "could not be loaded"]]) {
  atBothSizes(`work outlasts touching the controls while the module ${name}`, "", async (page) => {
    await type(page, MINE);
    await page.context().route("**/*.wasm", answer);
    await page.reload();
    await sees(page, "#position", status);
    await page.click("#restart");
    await page.check("#lenient");
    await addTo(page, "PRINT 4711", "2");
    await page.context().unrouteAll({ behavior: "ignoreErrors" });
    await page.reload();
    await page.click("#run");
    await sees(page, "#output", "47112");
  });
}

atBothSizes("work outlasts a step, an example and typing in a second tab", "", async (page) => {
  const other = await secondTab(page);
  await sees(other, "#position", "Instruction 0");
  await type(page, MINE);
  await other.click("#forward");
  await sees(other, "#step code", "10 REM");
  const third = await secondTab(page);
  assert.equal(await program(third), MINE);
  await addTo(third, "PRINT 4711", "9");
  await third.locator(`optgroup[label="${OWN}"] option`).nth(1).waitFor({ state: "attached" });
  await press(page, "Open that tab's version");
  await sees(page, ".cm-line", "PRINT 47119");
  await page.close();
  await choose(other, "before another tab's edit");
  assert.equal(await program(other), MINE);
  await choose(other, "PRINT 47119");
  await sees(other, ".cm-line", "PRINT 47119");
});

atBothSizes("work outlasts examples that are typed in, and links", "", async (page) => {
  await type(page, MINE);
  await choose(page, "Primes");
  await addTo(page, "10 REM", "!");
  await choose(page, "Guess");
  await page.evaluate((link) => (location.hash = link), linkTo("PRINT 5"));
  await sees(page, ".cm-line", "PRINT 5");
  await page.reload();
  assert.equal(await listed(page), 3);
  await choose(page, "Primes, changed", OWN);
  await sees(page, ".cm-line", /^10 REM.*!$/);
  await choose(page, "PRINT 4711");
  assert.equal(await program(page), MINE);
});

atBothSizes("work outlasts Ctrl+Z after a reload, and each program has its own history", "", async (page) => {
  const undo = async () => {
    await page.click(".cm-content");
    await page.keyboard.press("Control+z");
    assert.equal(await program(page), MINE);
  };
  await type(page, MINE);
  await page.reload();
  await undo();
  await addTo(page, "PRINT 4711", "9");
  await choose(page, "Primes");
  await choose(page, "PRINT 47119");
  await undo();
  await undo();
});

scenario("what a large edit takes away is kept, and the program keeps its name", "", async (page) => {
  const long = numbered("PRINT 1 / PRINT 2 / PRINT 3 / PRINT 4 / PRINT 5 / PRINT 6");
  await press(page, "New");
  await sees(page, "#step", "Type a program");
  await page.keyboard.insertText(long);
  await page.fill("#name", "Mine");
  await page.locator(".cm-content").focus();
  for (const key of ["Control+End", ...Array(6).fill("Shift+ArrowUp"), "Backspace"]) await page.keyboard.press(key);
  await type(page, MINE);
  await sees(page, "#notice", 'kept in Programs, as "Mine, before an edit"');
  await page.reload();
  assert.deepEqual([await page.inputValue("#name"), await listed(page)], ["Mine", 1]);
  await page.selectOption("#programs", await page.locator(`optgroup[label="${DISCARDED}"] option`).nth(1).getAttribute("value"));
  assert.equal(await program(page), long);
});

scenario("so is a property that is typed over", "#tab=properties&program=10 END&property=mine and mine alone", async (page) => {
  await page.focus("#property");
  await page.keyboard.press("Control+a");
  await page.keyboard.type("x");
  await page.reload();
  await choose(page, "before an edit", DISCARDED);
  const [download] = await Promise.all([page.waitForEvent("download"), press(page, "Save to a file")]);
  assert.equal(readFileSync(await download.path(), "utf8"), "mine and mine alone\n");
});

scenario("deleted programs can be had back, until they are deleted for good", "", async (page) => {
  for (const text of [MINE, numbered("PRINT 2")]) {
    await press(page, "New");
    await page.keyboard.insertText(text);
  }
  await press(page, "Delete");
  await press(page, "Delete");
  await press(page, "Undo");
  await page.reload();
  assert.deepEqual([await listed(page), await program(page)], [1, MINE]);
  await choose(page, "PRINT 2", DISCARDED);
  await press(page, "Put it back");
  assert.equal(await listed(page), 2);
  await press(page, "Delete");
  await choose(page, "PRINT 2", DISCARDED);
  await press(page, "Delete for good");
  assert.equal(await page.locator("#programs option", { hasText: "PRINT 2" }).count(), 0);
});

const refuse = (name) => (page) => page.addInitScript((kind) => {
  const fail = () => {
    throw new DOMException("", kind);
  };
  if (kind === "QuotaExceededError") Storage.prototype.setItem = fail;
  else for (const storage of ["localStorage", "sessionStorage"]) Object.defineProperty(window, storage, { get: fail });
}, name);

for (const [error, words] of [["QuotaExceededError", "storage is full"], ["SecurityError", "storage is turned off"]]) {
  scenario(`the page says when ${words}, keeps the list while it is open, and warns before it closes`, "", async (page) => {
    await type(page, MINE);
    await sees(page, "#storage-notice", words);
    await choose(page, "Primes");
    await choose(page, "PRINT 4711");
    await page.click("#run");
    await sees(page, "#output", "4711");
    await page.reload();
    assert.deepEqual(page.troubles.splice(0), ["beforeunload"]);
  }, { prepare: refuse(error) });
}

scenario("a file is opened in any of its forms, and saved", "", async (page) => {
  const open = (name, buffer) => page.setInputFiles("#file", { name, mimeType: "text/plain", buffer });
  await open("mine.bas", Buffer.from(`\uFEFF${MINE.replaceAll("\n", "\r\n")}`, "utf16le"));
  await sees(page, ".cm-line", "PRINT 4711");
  await open("picture.png", Buffer.from([0x89, 0x50, 0x4e, 0x47, 0, 0, 0, 13, 0, 0, 1]));
  await sees(page, "#notice", "picture.png cannot be opened");
  const [download] = await Promise.all([page.waitForEvent("download"), press(page, "Save")]);
  assert.deepEqual([download.suggestedFilename(), readFileSync(await download.path(), "utf8")], ["mine.bas", MINE]);
});

/** Fills the storage from a sample, before the first page only. */
const withWork = (name) => ({
  prepare: (page) => page.addInitScript(({ local, session }) => {
    if (localStorage.length > 0) return;
    Object.assign(localStorage, local);
    Object.assign(sessionStorage, session);
  }, JSON.parse(stored(name))),
});

scenario("saved work of version 1 opens whole", "", async (page) => {
  for (const again of [() => {}, () => page.reload()]) {
    await again();
    await sees(page, "#step code", "20 PRINT 2*A");
    assert.deepEqual([await page.textContent("#output"), await page.inputValue("#dialect"), await listed(page)], ["? 21\n 42 \n", "iso6373", 3]);
    assert.deepEqual([await page.inputValue("#their-output"), await page.inputValue("#their-messages")], ["? 21\n 42\n", "READY"]);
  }
  await choose(page, "THE EARLIER");
  await sees(page, ".cm-line", "PRINT 1");
  await choose(page, "THE OTHER TAB");
  await sees(page, ".cm-line", "PRINT 3");
}, withWork("saved-work-1.json"));

scenario("saved work of version 2 opens whole", "", async (page) => {
  await sees(page, "#step code", "10 INPUT A");
  await page.locator('.spot.breaks[data-line="20"]').waitFor();
  assert.deepEqual([await page.inputValue("#name"), await page.inputValue("#their-output"), await listed(page)], ["Twice", "? 21\n 42\n", 2]);
  await openTab(page, "Properties");
  await sees(page, "#properties-answer", "restore-starts-again holds");
  await choose(page, "THE EARLIER");
  await sees(page, ".cm-line", "PRINT 1");
}, withWork("saved-work-2.json"));

scenario("so does a program that was deleted", "", async (page) => {
  await sees(page, ".cm-line", "THE SUM OF THE FIRST SQUARES");
  await choose(page, "DELETED", DISCARDED);
  await sees(page, ".cm-line", "PRINT 1");
}, withWork("saved-work-2-discarded.json"));

scenario("an entry that cannot be read is listed as it is, and spoils no other", "", async (page) => {
  await type(page, MINE);
  await page.evaluate(() => localStorage.setItem("vdl-basic.program.1", '{"link":"10 PRINT 99'));
  await page.reload();
  assert.equal(await program(page), MINE);
  await choose(page, "Damaged");
  await sees(page, ".cm-line", "10 PRINT 99");
});

const link = stored("link-1.txt");
scenario("a link of version 1 opens whole", `#${link}`, async (page) => {
  await sees(page, "#step code", "add-to-output");
  assert.deepEqual([await page.inputValue("#dialect"), await page.inputValue("#profile")], ["umass73", "minimal"]);
  assert.equal(await page.textContent("#output"), "? 2,A&B\nA&B 4");
});

scenario("so does one with a name, a breakpoint, a tab and a property", `#${stored("link-1-debugging.txt")}`, async (page) => {
  await sees(page, "#properties-answer", "restore-starts-again holds");
  await page.locator('.spot.breaks.next[data-line="20"]').waitFor();
  assert.equal(await page.inputValue("#name"), "Twice");
});

for (const [bad, message] of [
  [link.slice(0, -6), "cut short"],
  [`${link}%E`, "stray %"],
  [link.replace("umass73", "fortran"), '"fortran" is not a dialect'],
  [link.replace(/step=\d+/, "step=-1"), "its step is not a whole number"],
  [`break=x&${link}`, "its break is not a whole number"],
  ["program=" + "A".repeat(300_000), "too long"],
  ["section-2", "no program"],
]) {
  scenario(`a bad link gets the message "${message}"`, `#${bad}`, async (page) => {
    await sees(page, "#notice", message);
    await sees(page, ".cm-line", "THE SUM OF THE FIRST SQUARES");
  });
}
