// The panes that show one step of a run. Text reaches the page only as text nodes.

/**
 * @typedef {{ name: string, value: string, fresh: boolean, old: string | null }} Variable
 * @typedef {{ text: string, depth: number, may_go_next: boolean }} ControlNode
 * @typedef {{ selector: string, rows: string[], left_out?: number }} Component
 * @typedef {{ id: string, cited: string, sentence: string }} Rule
 * @typedef {{ rule: number | null, expansion: string[], returned: string | null }} Instruction
 * @typedef {object} Explanation
 * @property {string} title The statement or the instruction.
 * @property {Instruction | null} instruction What it did, if the step is one instruction.
 * @property {HTMLElement[]} effects What it did to the variables and the output.
 * @property {{ severity: string, message: string }[]} exceptions
 * @property {Rule[]} rules The chief one first.
 * @property {boolean} ended
 */

const MOST_EXCEPTIONS = 5;
const THEME = "vdl-basic.theme";

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {string} [className]
 * @param {(Node | string)[]} children
 */
export function element(tag, className = "", ...children) {
  const made = document.createElement(tag);
  if (className) made.className = className;
  made.append(...children);
  return made;
}

/**
 * Says how much has been cut, if anything has.
 * @param {"p" | "li" | "span"} tag
 * @param {number} count
 * @param {string} what Such as "more row".
 */
export function leftOut(tag, count, what) {
  return count > 0 ? [element(tag, "cut", `${count} ${what}${count === 1 ? " is" : "s are"} not shown.`)] : [];
}

/**
 * Scrolls a row's own pane, and nothing else, to bring it into view.
 * @param {HTMLElement | null} row
 */
export function reveal(row) {
  const pane = row?.parentElement;
  if (!row || !pane) return;
  if (row.offsetTop < pane.scrollTop || row.offsetTop + row.offsetHeight > pane.scrollTop + pane.clientHeight) {
    pane.scrollTop = row.offsetTop - pane.clientHeight / 2;
  }
}

/**
 * @param {HTMLElement} list
 * @param {Variable[]} variables
 * @param {(name: string) => Node | string} [link] Makes a name something to click.
 */
export function showVariables(list, variables, link = (name) => name) {
  const rows = variables.flatMap(({ name, value, fresh, old }) => {
    const className = fresh ? "fresh" : "";
    const was = old === null ? [] : [element("del", "", old)];
    return [element("dt", className, link(name)), element("dd", className, value, ...was)];
  });
  list.replaceChildren(...rows);
  reveal(list.querySelector(".fresh"));
}

/**
 * @param {HTMLElement} list
 * @param {ControlNode[]} tree
 */
export function showTree(list, tree) {
  const rows = tree.map(({ text, depth, may_go_next }) => {
    const row = element("li", may_go_next ? "node may-go" : "node", text);
    row.style.setProperty("--depth", String(Math.min(depth, 12)));
    return row;
  });
  list.replaceChildren(...rows);
  reveal(list.querySelector(".may-go"));
}

/**
 * @param {HTMLElement} list
 * @param {Component[]} components
 */
export function showXi(list, components) {
  const rows = components.flatMap(({ selector, rows, left_out = 0 }) => [
    element("dt", "", selector),
    element("dd", "", rows.join("\n") || "Ω", ...leftOut("p", left_out, "more value")),
  ]);
  list.replaceChildren(...rows);
}

/**
 * @param {HTMLElement} pane
 * @param {string} earlier
 * @param {string} fresh What the last step printed.
 */
export function showPrinted(pane, earlier, fresh) {
  pane.replaceChildren(earlier, element("mark", "", fresh));
  pane.scrollTop = pane.scrollHeight;
}

/**
 * @param {Instruction} instruction
 * @param {boolean} isTold Whether its effects are listed, which says more than that it changes the state.
 */
function effectOf({ rule, expansion, returned }, isTold) {
  const subject = rule ? `By Lee's rule ${rule}, it` : "It";
  if (expansion.length) return `${subject} replaces itself by ${expansion.join("; ")}.`;
  if (returned) return `${subject} returns ${returned}.`;
  return isTold && !rule ? "" : `${subject} changes the state.`;
}

/**
 * @param {HTMLElement} pane
 * @param {Explanation} explanation
 * @param {(id: string) => Node | string} [link] Makes the id of a rule a link to its page.
 */
export function showExplanation(pane, { title, instruction, effects, exceptions, rules, ended }, link = (id) => id) {
  /** @type {HTMLElement[]} */
  const parts = [element("code", "", title)];
  if (instruction) parts.push(element("p", "", effectOf(instruction, effects.length > 0)));
  parts.push(...effects);
  for (const { severity, message } of exceptions.slice(0, MOST_EXCEPTIONS)) {
    parts.push(element("p", "exception", element("b", "", `${severity} exception: `), message));
  }
  parts.push(...leftOut("p", exceptions.length - MOST_EXCEPTIONS, "more exception"));
  const [chief, ...others] = rules;
  if (chief) parts.push(element("p", "", element("b", "", chief.cited), " ", chief.sentence, element("small", "", link(chief.id))));
  if (others.length) parts.push(element("p", "also", "Also: ", ...others.flatMap(({ id }) => [", ", link(id)]).slice(1)));
  if (ended) parts.push(element("p", "", element("b", "", "The run has ended.")));
  pane.replaceChildren(...parts);
}

export function toggleTheme() {
  const root = document.documentElement.dataset;
  const dark = root.theme ? root.theme === "dark" : matchMedia("(prefers-color-scheme: dark)").matches;
  root.theme = dark ? "light" : "dark";
  try {
    localStorage.setItem(THEME, root.theme);
  } catch {
    // Without storage, the choice lasts as long as the page.
  }
}

export function restoreTheme() {
  try {
    document.documentElement.dataset.theme = localStorage.getItem(THEME) ?? "";
  } catch {
    // Without storage, the system's theme is used.
  }
}
