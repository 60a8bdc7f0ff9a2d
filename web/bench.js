// How soon the page shows a move after a million instructions: `SITE=DIR node web/bench.js`.

import { readFileSync } from "node:fs";

import { DESKTOP, serve } from "./tests/browser.js";

const FAR = 1_000_000;
const program = readFileSync("benches/workloads/sieve.bas", "utf8");
const site = await serve();
const page = await site.open(`#step=${FAR}&program=${encodeURIComponent(program)}`, DESKTOP);
await page.locator("#position", { hasText: `Instruction ${FAR}.` }).waitFor();
await page.locator("#length", { hasNotText: String(FAR) }).waitFor();

/** From a click, or a move of the slider to a value, until the frame that shows where it has led. */
async function time([selector, value]) {
  const [control, status] = [document.querySelector(selector), document.getElementById("position")];
  const shown = new Promise((resolve) => {
    const observer = new MutationObserver(() => {
      if (status.textContent.includes("Running")) return;
      observer.disconnect();
      requestAnimationFrame(resolve);
    });
    observer.observe(status, { childList: true });
  });
  const started = performance.now();
  if (value === undefined) control.click();
  else Object.assign(control, { value }).dispatchEvent(new Event("input"));
  await shown;
  return performance.now() - started;
}

const slide = (to) => page.evaluate(time, ["#slider", to]);

async function report(what, count, act) {
  const times = [];
  for (let n = 0; n < count; n++) times.push(await act(n));
  times.sort((a, b) => a - b);
  console.log(`${what}: median ${times[count >> 1].toFixed(0)} ms, slowest of ${count} ${times.at(-1).toFixed(0)} ms`);
}

for (const by of ["instruction", "statement"]) {
  await page.selectOption("#by", by);
  for (const button of ["forward", "back"]) await report(`${button} by ${by}`, 200, () => page.evaluate(time, [`#${button}`]));
}
await report("the slider, to anywhere in two million instructions", 100, (n) => slide((n * 1_236_067) % (2 * FAR)));

await slide(FAR);
const titles = await page.locator("#variables button").evaluateAll((all) => all.map(({ title }) => title));
await report("a click on each simple variable", 5 * titles.length, async (n) => {
  await slide(FAR);
  return page.evaluate(time, [`#variables [title="${titles[n % titles.length]}"]`]);
});
await report("a click on an element", 20, async (n) => {
  await slide(FAR);
  return page.evaluate(time, [`#arrays tr:nth-child(${n + 3}) button`]);
});
await site.close();
