"use strict";
// A position is a count of instructions done. Text reaches the page only as text nodes.

const $ = (id) => document.getElementById(id);
const data = JSON.parse($("data").textContent);
const { texts, shapes, steps, window: run } = data;
const total = steps.length / 2;
const shapeAt = (index) => shapes[steps[2 * index]];
const clamp = (value, most) => Math.max(0, Math.min(value, most));

function element(tag, className, ...children) {
  const made = document.createElement(tag);
  if (className) made.className = className;
  made.append(...children);
  return made;
}

/** How many entries of a sorted list have a key below the limit. */
function countBelow(list, limit, key = (entry) => entry[0]) {
  let [low, high] = [0, list.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (key(list[middle]) < limit) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** A stack at every position at once: each entry points to the one below it. */
class History {
  constructor(initial) {
    this.entries = [];
    this.tops = new Int32Array(total + 1);
    this.top = -1;
    this.change(-1, 0, initial);
  }

  change(index, pops, pushes) {
    for (; pops > 0 && this.top >= 0; pops--) this.top = this.entries[this.top].below;
    for (let n = pushes.length - 1; n >= 0; n--) {
      this.top = this.entries.push({ item: pushes[n], below: this.top, index }) - 1;
    }
    this.tops[index + 1] = this.top;
  }

  show(list, names, from, to) {
    const rows = [];
    for (let at = this.tops[to]; at >= 0 && rows.length < 60; at = this.entries[at].below) {
      const { item, index } = this.entries[at];
      rows.push(element("li", index >= from && "fresh", names[item]));
    }
    list.replaceChildren(...rows);
  }
}

const control = new History(data.start.control);
const values = new History(data.start.values);
const boundaries = [0];
for (let index = 0; index < total; index++) {
  const shape = shapeAt(index);
  const returned = steps[2 * index + 1];
  control.change(index, 1, shape.expands);
  values.change(index, shape.takes, returned ? [returned] : []);
  if (shape.completes || index === total - 1) boundaries.push(index + 1);
}

const changes = data.start.variables.map(([name, value]) => [-1, name, value]).concat(data.changes);
const assignments = new Map();
for (const change of changes) {
  if (!assignments.has(change[1])) assignments.set(change[1], []);
  assignments.get(change[1]).push(change);
}
const isElement = (name) => texts[name].endsWith(")");
const simpleNames = [...assignments.keys()].filter((name) => !isElement(name));
const elementChanges = changes.filter((change) => isElement(change[1]));
const byName = new Intl.Collator("en", { numeric: true }).compare;

let position = 0;
let byStatement = run.level === "statement";
let playing = null;
let currentRow = null;
let linking = null;

/** How many statements have begun by this position. */
const statementsBy = (at) => countBelow(boundaries, at, (boundary) => boundary);

function showVariables(from, to) {
  // Of the elements of arrays, those that were set most lately.
  const recent = new Set();
  const end = countBelow(elementChanges, to);
  for (let n = end - 1; n >= Math.max(0, end - 5000) && recent.size < 60; n--) recent.add(elementChanges[n][1]);
  const sorted = (names) => [...names].sort((a, b) => byName(texts[a], texts[b]));
  const rows = [...sorted(simpleNames), ...sorted(recent)].flatMap((name) => {
    const history = assignments.get(name);
    const [before, now] = [countBelow(history, from), countBelow(history, to)];
    if (now === 0) return [];
    const fresh = now > before && "fresh";
    const old = fresh && before > 0 ? [element("del", "", texts[history[before - 1][2]])] : [];
    return [element("dt", fresh, texts[name]), element("dd", fresh, texts[history[now - 1][2]], ...old)];
  });
  $("variables").replaceChildren(...rows);
  reveal($("variables").querySelector(".fresh"));
}

function showOutput(from, to) {
  const [before, now] = [countBelow(data.output, from), countBelow(data.output, to)];
  const joined = (start, end) => data.output.slice(start, end).map(([, text]) => texts[text]).join("");
  const start = Math.max(0, before - 1500);
  const earlier = (start > 0 ? "…" : run.output) + joined(start, before);
  $("output").replaceChildren(earlier, element("mark", "", joined(before, now)));
  $("output").scrollTop = $("output").scrollHeight;
}

function showStep(from, to) {
  if (to === 0) return $("step").replaceChildren(element("p", "", "Nothing has run yet. Press → to take a step."));
  const last = shapeAt(to - 1);
  const rules = new Set();
  for (let index = from; index < to; index++) shapeAt(index).rules.forEach((rule) => rules.add(rule));
  // A statement is about its last instruction if that one raises or decides, else its first.
  const raised = data.exceptions.slice(countBelow(data.exceptions, from), countBelow(data.exceptions, to));
  const decides = /^(compare|int-on-st)/.test(data.instructions[last.instruction]);
  const opening = Math.min(run.skipped + from === 0 ? 1 : from, to - 1);
  const chief = shapeAt(raised.length ? raised.at(-1)[0] : decides ? to - 1 : opening).rules[0];
  const { cited, sentence, id } = data.rules[chief];
  rules.delete(chief);

  const parts = [element("code", "", byStatement ? data.lines[last.line] : data.instructions[last.instruction])];
  if (!byStatement) {
    const returned = texts[steps[2 * to - 1]];
    const expansion = last.expands.map((each) => data.instructions[each]).join("; ");
    const kind = expansion ? `replaces itself by ${expansion}` : returned ? `returns ${returned}` : "changes the state";
    parts.push(element("p", "", `It ${kind}.`));
  }
  for (const [, { severity, message }] of raised.slice(0, 5)) {
    parts.push(element("p", "exception", element("b", "", `${severity} exception: `), message));
  }
  parts.push(element("p", "", element("b", "", cited), " ", sentence, element("small", "", id)));
  if (rules.size) parts.push(element("p", "also", "Also: " + [...rules].map((rule) => data.rules[rule].id).join(", ")));
  if (to === total && run.ending) parts.push(element("p", "", element("b", "", "The run has ended.")));
  $("step").replaceChildren(...parts);
}

/** Scrolls a row's own pane, and nothing else, to bring it into view. */
function reveal(row) {
  const pane = row?.parentElement;
  if (row && (row.offsetTop < pane.scrollTop || row.offsetTop + row.offsetHeight > pane.scrollTop + pane.clientHeight)) {
    pane.scrollTop = row.offsetTop - pane.clientHeight / 2;
  }
}

function go(to) {
  position = clamp(to, total);
  const statement = statementsBy(position);
  if (byStatement) position = boundaries[statement];
  const from = Math.max(0, byStatement ? boundaries[statement - 1] ?? 0 : position - 1);

  currentRow?.classList.remove("current");
  currentRow = $("source").children[position ? shapeAt(position - 1).line : data.start.line];
  currentRow.classList.add("current");
  reveal(currentRow);
  showStep(from, position);
  control.show($("control"), data.instructions, from, position);
  values.show($("values"), texts, from, position);
  showVariables(from, position);
  showOutput(from, position);

  // Statements can be numbered as in the whole run only if the page was made by statement.
  const before = byStatement ? (run.level === "statement" ? run.first - 1 : 0) : run.skipped;
  const [unit, count, most] = byStatement ? ["statement", statement, boundaries.length - 1] : ["instruction", position, total];
  $("slider").value = position;
  $("link").textContent = `${unit} ${before + count} of ${before + most}`;
  $("link").href = `#${byStatement === (run.level === "statement") ? "step" : unit}=${before + count}`;
  $("by-statement").ariaPressed = byStatement;
  $("by-instruction").ariaPressed = !byStatement;
  // Browsers limit how often the address may change.
  clearTimeout(linking);
  linking = setTimeout(() => history.replaceState(null, "", $("link").href), 200);
}

function move(count) {
  go(byStatement ? boundaries[clamp(statementsBy(position) + count, boundaries.length - 1)] : position + count);
}

function setLevel(statements, to = position) {
  byStatement = statements;
  go(to);
}

function followLink() {
  const [, unit, number] = /^#(step|statement|instruction)=(\d+)$/.exec(location.hash) ?? [];
  if (!unit) return go(0);
  if ((unit === "step" ? run.level : unit) === "instruction") return setLevel(false, number - run.skipped);
  const before = run.level === "statement" ? run.first - 1 : 0;
  setLevel(true, boundaries[clamp(number - before, boundaries.length - 1)]);
}

function togglePlay() {
  const tick = () => (position < total ? move(1) : togglePlay());
  playing = playing ? clearInterval(playing) : setInterval(tick, 500);
  $("play").textContent = playing ? "Pause" : "Play";
}

function toggleTheme() {
  const root = document.documentElement.dataset;
  const dark = root.theme ? root.theme === "dark" : matchMedia("(prefers-color-scheme: dark)").matches;
  root.theme = dark ? "light" : "dark";
}

function nextException() {
  const found = data.exceptions[countBelow(data.exceptions, position)] ?? data.exceptions[0];
  if (found) go(found[0] + 1);
}

/** Goes to the next time that a line runs, or else to the first. */
function runTo(line) {
  const starts = (index) => shapeAt(index).line === line && data.instructions[shapeAt(index).instruction].startsWith("execute-s");
  for (let n = 0; n < total; n++) {
    if (starts((position + n) % total)) return go(((position + n) % total) + 1);
  }
}

for (const [line, text] of data.lines.entries()) {
  $("source").appendChild(element("li", "", text)).onclick = () => runTo(line);
}
const marked = new Set();
for (const [index, { code, line }] of data.exceptions) {
  const left = `${Math.round((400 * (index + 1)) / total) / 4}%`;
  if (marked.has(left)) continue;
  marked.add(left);
  const mark = $("marks").appendChild(element("button"));
  Object.assign(mark, { title: `${code} in line ${line}`, onclick: () => go(index + 1) }).style.left = left;
}
if (!run.ending || run.first > 1) {
  const shown = total ? `This page holds ${run.level}s ${run.first} to ${run.last}` : `The run has only ${run.last} ${run.level}s`;
  const rest = run.ending ? "." : `; the run was cut short there. To see what follows, trace it again with --steps ${run.last + 1}..`;
  Object.assign($("notice"), { textContent: shown + rest, hidden: false });
}

const actions = {
  first: () => go(0), back: () => move(-1), play: togglePlay, forward: () => move(1), last: () => go(total),
  "by-statement": () => setLevel(true), "by-instruction": () => setLevel(false), theme: toggleTheme,
};
for (const [id, action] of Object.entries(actions)) $(id).onclick = action;
const keys = {
  Home: actions.first, End: actions.last, ArrowLeft: actions.back, ArrowRight: actions.forward,
  PageUp: actions.back, PageDown: actions.forward, " ": togglePlay, e: nextException, t: toggleTheme,
  ArrowUp: () => setLevel(false, position - 1), ArrowDown: () => setLevel(false, position + 1),
  i: () => setLevel(!byStatement),
};
addEventListener("keydown", (event) => {
  const action = keys[event.key] ?? keys[event.key.toLowerCase()];
  if (!action || event.ctrlKey || event.metaKey || event.altKey) return;
  event.preventDefault();
  action();
});
Object.assign($("slider"), { max: total, oninput: () => go(Number($("slider").value)) });
addEventListener("hashchange", followLink);
followLink();
