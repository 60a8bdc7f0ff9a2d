// Appended to a trace page by main.rs. It drives the page as a person would, and leaves what it
// saw in the title.
const seen = {};
const press = (key) => dispatchEvent(new KeyboardEvent("keydown", { key }));
const text = (selector) => [...document.querySelectorAll(selector)].map((each) => each.textContent).join("|");
const background = () => getComputedStyle(document.body).backgroundColor;

seen.linked = { line: text("#source .current"), step: text("#link"), notice: text("#notice") };
press("Home");
press("ArrowRight");
press("ArrowRight");
seen.second = { line: text("#source .current"), changed: text("#variables .fresh"), rule: text("#step b"), link: $("link").hash };
press("ArrowDown");
seen.instruction = { step: text("#step code"), control: text("#control li") };
press("l");
seen.lee = { next: text("#control .may-go"), root: text("#control li:first-child"), xi: text("#variables dd") };
press("l");
press("e");
seen.exception = { marks: document.querySelectorAll("#marks button").length, message: text("#step .exception") };
press("End");
seen.end = { output: text("#output"), source: text("#source li"), foreign: document.querySelectorAll("img, main b b").length };
const before = background();
press("t");
seen.themeChanges = background() !== before;

// Scrubbing: how much of the page each move rebuilds must not grow with the run.
seen.mostElements = 0;
const started = performance.now();
for (let n = 0; n < 200; n++) {
  $("slider").value = (n * 7919) % (Number($("slider").max) + 1);
  $("slider").dispatchEvent(new Event("input"));
  document.body.getBoundingClientRect();
  seen.mostElements = Math.max(seen.mostElements, document.querySelectorAll("main *").length);
}
seen.milliseconds = { opening: started, eachMove: (performance.now() - started) / 200 };
seen.requests = performance.getEntriesByType("resource").length;
document.title = "SEEN:" + encodeURIComponent(JSON.stringify(seen));
