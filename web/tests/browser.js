// The built site, served from the loopback address and opened in headless Chromium.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import { extname, join } from "node:path";
import { after, before, test } from "node:test";

import { chromium } from "playwright-core";

import { SITE } from "./modules.js";

const TYPES = { ".html": "text/html", ".js": "text/javascript", ".css": "text/css" };
/** The site must work from any folder of a server. */
const FOLDER = "/some/folder/";
const QUIET = ["--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-component-update"];

export const DESKTOP = { viewport: { width: 1280, height: 800 } };
export const PHONE = { viewport: { width: 360, height: 640 }, hasTouch: true, isMobile: true };

export const onPath = (command) => execFileSync("which", [command], { encoding: "utf8" }).trim();

export async function serveFiles() {
  const server = createServer((request, response) => {
    const path = new URL(request.url, "http://localhost").pathname.replace(FOLDER, "") || "index.html";
    readFile(join(SITE, path)).then(
      (file) => response.setHeader("Content-Type", TYPES[extname(path)] ?? "application/octet-stream").end(file),
      () => response.writeHead(404).end(),
    );
  });
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  return { address: `http://127.0.0.1:${server.address().port}${FOLDER}`, close: () => server.close() };
}

export async function serve() {
  const { address, close } = await serveFiles();
  const browser = await chromium.launch({ executablePath: process.env.CHROMIUM ?? onPath("chromium"), args: QUIET });
  return {
    address,
    /**
     * A page with storage of its own, which `prepare` is given before it goes to the link. `troubles` gets
     * its errors, and its requests that fail or go elsewhere.
     */
    async open(link = "", options = {}, prepare = () => {}) {
      const page = await (await browser.newContext(options)).newPage();
      const troubles = [];
      page.on("dialog", (dialog) => troubles.push(dialog.type()) && dialog.accept());
      page.context().on("weberror", (error) => troubles.push(error.error().message));
      page.context().on("request", (request) => request.url().startsWith(address) || troubles.push(request.url()));
      page.context().on("response", (response) => response.ok() || troubles.push(response.url()));
      await prepare(page);
      await page.goto(link.startsWith("http") ? link : address + link);
      return Object.assign(page, { troubles });
    },
    async close() {
      await browser.close();
      close();
    },
  };
}

/** Serves the site to one file of tests. Each scenario gets a page of its own, and fails if that has any trouble. */
export function scenarios() {
  let site;
  before(async () => (site = await serve()));
  after(() => site.close());
  const scenario = (name, link, act, { prepare, ...options } = DESKTOP) => test(name, async () => {
    const page = await site.open(link, options, prepare);
    try {
      await act(page, site);
      assert.deepEqual(page.troubles, []);
    } finally {
      await page.context().close();
    }
  });
  const atBothSizes = (name, link, act, options = {}) => {
    scenario(name, link, act, { ...DESKTOP, ...options });
    scenario(`${name}, on a phone`, link, act, { ...PHONE, ...options });
  };
  return { scenario, atBothSizes };
}

/** Numbers statements 10, 20 and so on, and adds END. ` / ` separates them. */
export function numbered(statements) {
  return [...statements.split(" / "), "END"].map((statement, n) => `${(n + 1) * 10} ${statement}\n`).join("");
}

export const linkTo = (statements, rest = "") => `#${rest}&program=${encodeURIComponent(numbered(statements))}`;

/** Waits until a part of the page has this text, and fails if it never does. */
export const sees = (page, selector, hasText) => page.locator(selector, { hasText }).first().waitFor();

export const press = (page, name) => page.getByRole("button", { name, exact: true }).first().click();

export const openTab = (page, name) => page.getByRole("tab", { name }).click();

/** Types over the whole program. */
export async function type(page, text) {
  await page.locator(".cm-content").focus();
  await page.keyboard.press("Control+a");
  await page.keyboard.insertText(text);
}

/** Adds to the end of the row that holds this text. */
export async function addTo(page, hasText, more) {
  const row = page.locator(".cm-line", { hasText });
  const { width, height } = await row.boundingBox();
  await row.click({ position: { x: width - 3, y: height - 5 } });
  await page.keyboard.type(more);
}

export async function reply(page, text) {
  await page.fill("#reply", text);
  await page.keyboard.press("Enter");
}

/** Chooses the first program in the menu whose name has this text. */
export async function choose(page, hasText, group = "") {
  const option = page.locator(`#programs optgroup${group && `[label="${group}"]`} option`, { hasText }).first();
  await page.selectOption("#programs", await option.getAttribute("value"));
}

export const fitsItsWidth = (page) => page.evaluate(() => document.documentElement.scrollWidth <= screen.width);
