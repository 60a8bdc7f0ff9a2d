// "Four definitions": where the documents differ on this program, and the run under each.

import { element, leftOut } from "../../../src/trace/views.js";
import { button, citation, counted, each, printed, problem, runParts } from "../parts.js";
import type { Difference, Side, Version } from "../protocol.js";
import type { Page, Question } from "./asking.js";

function heading({ kind, variable, line, times }: Difference): string {
  const what = {
    value: `the value of ${variable}`,
    exception: "the exceptions",
    output: "what is printed",
    spacing: "the spacing",
    flow: line === null ? "which line runs first" : "which line runs next",
  }[kind];
  return `${line === null ? "At the start" : `Line ${line}`}: ${what}${times > 1 ? ` (the first of ${times} times)` : ""}`;
}

function versionRow({ dialect, document, did, silence, rule, position }: Version, { kind }: Difference, page: Page): HTMLElement {
  const shown = kind === "spacing" ? printed(did.replaceAll(" ", "␣").replaceAll("\n", "↵\n")) : kind === "output" ? printed(did) : element("b", "", did);
  const go = Object.assign(button("Step to it", () => page.goTo({ dialect }, position)), { title: `Go to this step under ${document}` });
  return element("div", "version",
    element("div", "", element("h4", "", document), go),
    element("div", "", shown),
    element("div", "", ...(silence ? [element("p", "rule silence", silence)] : []), ...(rule ? [citation(rule)] : [])));
}

function differenceCard(difference: Difference, page: Page): HTMLElement {
  const { earlier, kind, versions } = difference;
  const notes = [
    ...(earlier.length ? [`This line reads ${earlier.join(" and ")}, which differed already.`] : []),
    ...(kind === "flow" ? ["From here on, only runs that go the same way are compared."] : []),
  ];
  return element("article", "difference",
    element("h3", "", heading(difference)),
    ...notes.map((note) => element("p", "faint", note)),
    ...versions.map((version) => versionRow(version, difference, page)));
}

function sideCard({ document, run, errors }: Side): HTMLElement {
  const parts = run ? runParts(run) : [element("p", "exception", "It rejects the program."), ...each(errors, "error", problem)];
  return element("article", "side", element("h3", "", document), ...parts);
}

function summary(sides: Side[], differences: number): string {
  const rejecting = sides.filter(({ run }) => !run).map(({ document }) => document);
  const running = sides.length - rejecting.length;
  const rejected = running === 0 ? "Each document rejects the program. " : rejecting.length ? `The program is rejected by ${rejecting.join(" and ")}. ` : "";
  const found = differences ? counted(differences, "difference") : "no difference";
  const reach = sides.every(({ run }) => run?.is_whole ?? true) ? "The" : "As far as they could be followed, the";
  return running < 2 ? rejected : `${rejected}${reach} ${running} runs show ${found} in values, flow, exceptions or what is printed, apart from spacing.`;
}

export const definitions: Question = {
  name: "definitions",
  subject: ({ work }) => ({ ...work, dialect: null }),
  async *answer({ work }, machine, page) {
    const { sides, differences } = await machine.ask("Definitions", { work });
    const [spacing, others] = [true, false].map((wanted) =>
      differences.shown.filter(({ kind }) => (kind === "spacing") === wanted).map((it) => differenceCard(it, page)));
    yield [
      element("p", "summary", summary(sides, others?.length ?? 0)),
      ...(others ?? []),
      ...(spacing?.length ? [element("details", "", element("summary", "", `${counted(spacing.length, "difference")} in spacing alone`), ...spacing)] : []),
      ...leftOut("p", differences.left_out, "more difference"),
      element("h2", "", "The whole runs"),
      element("div", "cards", ...sides.map(sideCard)),
    ];
  },
};
