// A position is a count of instructions done. The panes are drawn by views.js, which comes first.

const $ = (id) => document.getElementById(id);
const data = JSON.parse($("data").textContent);
const { texts, shapes, steps, window: run } = data;
const total = steps.length / 2;
const shapeAt = (index) => shapes[steps[2 * index]];
const clamp = (value, most) => Math.max(0, Math.min(value, most));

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

  rows(names, from, to) {
    const rows = [];
    for (let at = this.tops[to]; at >= 0 && rows.length < 60; at = this.entries[at].below) {
      const { item, index } = this.entries[at];
      rows.push(element("li", index >= from ? "fresh" : "", names[item]));
    }
    return rows;
  }
}

const control = new History(data.start.control);
const values = data.start.values.map((initial) => new History(initial));
const boundaries = [0];
for (let index = 0; index < total; index++) {
  const shape = shapeAt(index);
  const returned = steps[2 * index + 1];
  control.change(index, shape.fills ? 2 : 1, shape.expands);
  values.forEach((stack, n) => stack.change(index, shape.takes[n], shape.gives[n] ? [returned] : []));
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
let asLee = false;
let playing = null;
let currentRow = null;
let linking = null;

/** How many statements have begun by this position. */
const statementsBy = (at) => countBelow(boundaries, at, (boundary) => boundary);

/** The simple variables that have a value, and of the elements those that were set most lately. */
function variablesAt(from, to) {
  const recent = new Set();
  const end = countBelow(elementChanges, to);
  for (let n = end - 1; n >= Math.max(0, end - 5000) && recent.size < 60; n--) recent.add(elementChanges[n][1]);
  const sorted = (names) => [...names].sort((a, b) => byName(texts[a], texts[b]));
  return [...sorted(simpleNames), ...sorted(recent)].flatMap((name) => {
    const history = assignments.get(name);
    const [before, now] = [countBelow(history, from), countBelow(history, to)];
    if (now === 0) return [];
    const old = now > before && before > 0 ? texts[history[before - 1][2]] : null;
    return [{ name: texts[name], value: texts[history[now - 1][2]], fresh: now > before, old }];
  });
}

/** Lee's ξ: that of the first step, with what has changed since. */
function xiAt(to) {
  const { start, cells, keys, forStacks, stacks } = data.lee;
  const latest = (changes) => changes[countBelow(changes, to) - 1]?.[1];
  const variables = variablesAt(to, to).sort((a, b) => cells[a.name][1] - cells[b.name][1]);
  const stored = (inStorage) => variables
    .filter(({ name }) => (cells[name][1] !== null) === inStorage)
    .map(({ name, value }) => `${cells[name][0]}: ${value}`);
  const changed = (selector, rows) => ({
    "s-stg": stored(true),
    "s-functions": [...rows.slice(0, 1), ...stored(false)],
    "s-input": latest(keys) && [`<s-key: ${latest(keys)}>`, ...rows.slice(1)],
    "s-output": ["see Output"],
    "s-for-stack": stacks[latest(forStacks)],
  })[selector];
  return start.map(({ selector, rows }) => ({ selector, rows: changed(selector, rows) ?? rows }));
}

function showState(from, to) {
  $("control-title").textContent = asLee ? "Control tree" : "Control stack";
  $("control-note").textContent = asLee ? "▶ may go next" : "next on top";
  $("variables-title").textContent = asLee ? "The state ξ" : "Variables";
  $("as-lee").ariaPressed = asLee;
  document.body.classList.toggle("as-lee", asLee);
  $("values").replaceChildren(...values.flatMap((stack) => stack.rows(texts, from, to)));
  if (asLee) {
    showTree($("control"), data.lee.trees[to ? shapeAt(to - 1).tree : data.lee.tree]);
    showXi($("variables"), xiAt(to));
  } else {
    $("control").replaceChildren(...control.rows(data.instructions, from, to));
    showVariables($("variables"), variablesAt(from, to));
  }
}

function showOutput(from, to) {
  const [before, now] = [countBelow(data.output, from), countBelow(data.output, to)];
  const joined = (start, end) => data.output.slice(start, end).map(([, text]) => texts[text]).join("");
  const start = Math.max(0, before - 1500);
  const earlier = (start > 0 ? "…" : run.output) + joined(start, before);
  showPrinted($("output"), earlier, joined(before, now));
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
  rules.delete(chief);

  const returned = texts[steps[2 * to - 1]];
  const expansion = last.fills ? [] : last.expands.map((each) => data.instructions[each]);
  const stores = changes.slice(countBelow(changes, from), countBelow(changes, to));
  const told = ([, name, value]) => element("p", "", `It stores ${texts[value]} in ${texts[name]}.`);
  showExplanation($("step"), {
    title: byStatement ? data.lines[last.line] : data.instructions[last.instruction],
    instruction: byStatement ? null : { rule: last.rule, expansion, returned },
    effects: byStatement ? [] : stores.map(told),
    exceptions: raised.map(([, exception]) => exception),
    rules: [chief, ...rules].map((rule) => data.rules[rule]),
    ended: to === total && Boolean(run.ending),
  });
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
  showState(from, position);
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

function toggleLee() {
  asLee = !asLee;
  go(position);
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
  "as-lee": toggleLee,
};
for (const [id, action] of Object.entries(actions)) $(id).onclick = action;
const keys = {
  Home: actions.first, End: actions.last, ArrowLeft: actions.back, ArrowRight: actions.forward,
  PageUp: actions.back, PageDown: actions.forward, " ": togglePlay, e: nextException, t: toggleTheme,
  ArrowUp: () => setLevel(false, position - 1), ArrowDown: () => setLevel(false, position + 1),
  i: () => setLevel(!byStatement), l: toggleLee,
};
addEventListener("keydown", (event) => {
  const action = keys[event.key] ?? keys[event.key.toLowerCase()];
  if (!action || event.ctrlKey || event.metaKey || event.altKey) return;
  if (event.key === " " && event.target instanceof HTMLButtonElement) return;
  event.preventDefault();
  action();
});
Object.assign($("slider"), { max: total, oninput: () => go(Number($("slider").value)) });
addEventListener("hashchange", followLink);
restoreTheme();
followLink();
