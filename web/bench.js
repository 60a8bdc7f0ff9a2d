// How soon a step shows after a million instructions: `SITE=DIR node web/bench.js`.

import { readFileSync } from "node:fs";

import { serve } from "./tests/browser.js";

const STEPS = 200;
const program = readFileSync("benches/workloads/sieve.bas", "utf8");
const site = await serve();
const page = await site.open(`#step=1000000&program=${encodeURIComponent(program)}`);
await page.locator("#position", { hasText: "Instruction 1000000." }).waitFor();

/** From the click until the frame that shows the new step. */
async function time(button) {
  const shown = new Promise((resolve) => {
    const observer = new MutationObserver(() => {
      observer.disconnect();
      requestAnimationFrame(resolve);
    });
    observer.observe(document.getElementById("position"), { childList: true });
  });
  const started = performance.now();
  document.getElementById(button).click();
  await shown;
  return performance.now() - started;
}

for (const by of ["statement", "instruction"]) {
  await page.selectOption("#by", by);
  for (const button of ["forward", "back"]) {
    const times = [];
    for (let n = 0; n < STEPS; n++) times.push(await page.evaluate(time, button));
    times.sort((a, b) => a - b);
    console.log(`${button} by ${by}: median ${times[STEPS / 2].toFixed(0)} ms, slowest ${times.at(-1).toFixed(0)} ms`);
  }
}
await site.close();
