// The built site, served from the loopback address and opened in headless Chromium.

import { execFileSync } from "node:child_process";
import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import { extname, join } from "node:path";

import { chromium } from "playwright-core";

import { SITE } from "./modules.js";

const TYPES = { ".html": "text/html", ".js": "text/javascript", ".css": "text/css" };
/** The site must work from any folder of a server. */
const FOLDER = "/some/folder/";
const QUIET = ["--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-component-update"];

export async function serve() {
  const server = createServer((request, response) => {
    const path = new URL(request.url, "http://localhost").pathname.replace(FOLDER, "") || "index.html";
    readFile(join(SITE, path)).then(
      (file) => response.setHeader("Content-Type", TYPES[extname(path)] ?? "application/octet-stream").end(file),
      () => response.writeHead(404).end(),
    );
  });
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  const executablePath = process.env.CHROMIUM ?? execFileSync("which", ["chromium"], { encoding: "utf8" }).trim();
  const browser = await chromium.launch({ executablePath, args: QUIET });
  const address = `http://127.0.0.1:${server.address().port}${FOLDER}`;
  return {
    address,
    /** A page with storage of its own. `troubles` gets its errors, and its requests that fail or go elsewhere. */
    async open(link = "", options = {}) {
      const page = await (await browser.newContext(options)).newPage();
      const troubles = [];
      page.on("pageerror", (error) => troubles.push(error.message));
      page.on("dialog", (dialog) => troubles.push(dialog.message()));
      page.context().on("request", (request) => request.url().startsWith(address) || troubles.push(request.url()));
      page.context().on("response", (response) => response.ok() || troubles.push(response.url()));
      await page.goto(link.startsWith("http") ? link : address + link);
      return Object.assign(page, { troubles });
    },
    async close() {
      await browser.close();
      server.close();
    },
  };
}

/** Numbers statements 10, 20 and so on, and adds END. ` / ` separates them. */
export function numbered(statements) {
  return [...statements.split(" / "), "END"].map((statement, n) => `${(n + 1) * 10} ${statement}\n`).join("");
}

export const linkTo = (statements, rest = "") => `#${rest}&program=${encodeURIComponent(numbered(statements))}`;
