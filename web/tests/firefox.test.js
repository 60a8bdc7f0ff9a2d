// The main path, in Firefox. Playwright drives only a build of its own, so this uses Puppeteer.

import assert from "node:assert/strict";
import { test } from "node:test";

import puppeteer from "puppeteer-core";

import { numbered, onPath, serveFiles } from "./browser.js";

test("a program is typed, debugged, asked about, kept and looked up in Firefox", async (t) => {
  const site = await serveFiles();
  t.after(site.close);
  const browser = await puppeteer.launch({ browser: "firefox", executablePath: process.env.FIREFOX ?? onPath("firefox-esr") });
  t.after(() => browser.close());
  const page = await browser.newPage();
  const errors = [];
  page.on("pageerror", (error) => errors.push(error.message));
  const sees = (selector, text) => page.waitForFunction((where, what) => document.querySelector(where)?.textContent.includes(what), {}, selector, text);
  await page.setViewport({ width: 1280, height: 800 });
  await page.goto(site.address);
  await sees("#position", "Instruction 0");

  await page.click("#new");
  await page.keyboard.type(numbered("INPUT N / FOR I=1 TO N / LET S=S+I / NEXT I / PRINT S"));
  await page.click('.spot[data-line="50"]');
  await page.click("#run");
  await sees("#position", "waiting for your reply");
  await page.keyboard.type("3\n");
  await sees("#position", "before line 50");
  await page.keyboard.press("ArrowRight");
  await sees("#output", " 6 ");
  await page.click("#output", { offset: { x: 32, y: 10 } });
  await sees("#step", 'It takes the reply "3"');
  await page.click("#run");
  await sees("#position", "before line 50");
  await page.click('#variables [title$=" S"]');
  await sees("#step", "It stores 6 in S");
  await page.click(".why");
  await sees("#why", "I = 3, stored in line 40");

  await page.click('[data-name="portable"]');
  await sees("#portable-answer", "a variable is used before it is given a value");
  await page.reload();
  await sees("#step", "It stores 6 in S");

  await page.goto(`${site.address}book/search.html?q=subscript+rounded`);
  await sees("#results li", "subscript.rounded");
  assert.deepEqual(errors, []);
});
