// A place in a run, as the part of an address after `#`. docs/playground.md describes the format.

import { DIALECTS, type Work } from "./protocol.js";

export interface Place {
  work: Work;
  /** How many instructions have been carried out. */
  step: number;
  byStatement: boolean;
  /** The numbers of the lines that a run stops before. */
  breakpoints: number[];
  name: string;
  tab: string;
  /** The text in "Properties", unless that is the example which it starts with. */
  property: string | null;
}

export const LONGEST_LINK = 200_000;

export function placeOf(work: Partial<Work>): Place {
  const usual = { program: "", dialect: "ecma55", profile: "default", lenient: false, replies: [], seed: 0 };
  return { work: { ...usual, ...work }, step: 0, byStatement: true, breakpoints: [], name: "", tab: "step", property: null };
}

/** The program comes last and its length before it, so that a link which is cut short shows it. */
export function toLink({ work, step, byStatement, breakpoints, name, tab, property }: Place): string {
  const pairs = [
    ["v", 1],
    ["dialect", work.dialect],
    ["profile", work.profile],
    ["lenient", Number(work.lenient)],
    ["seed", work.seed],
    ...work.replies.map((reply) => ["reply", reply]),
    ["step", step],
    ["by", byStatement ? "statement" : "instruction"],
    ...breakpoints.map((line) => ["break", line]),
    ...(name ? [["name", name]] : []),
    ...(tab === "step" ? [] : [["tab", tab]]),
    ...(property === null ? [] : [["property", property]]),
    ["length", work.program.length],
    ["program", work.program],
  ];
  // Mail and chat programs take a closing bracket, a quotation mark or a star for the end of a link.
  const escape = (character: string) => `%${character.charCodeAt(0).toString(16).toUpperCase()}`;
  const encode = (value: unknown) => encodeURIComponent(String(value).replace(/\p{Cs}/gu, "\uFFFD")).replace(/[!'()*]/g, escape);
  return pairs.map((pair) => pair.map(encode).join("=")).join("&");
}

/** Throws an error that says what is wrong with the link, if anything is. */
export function fromLink(link: string, longest = LONGEST_LINK): Place {
  if (link.length > longest) {
    throw new Error(`This link is too long: it has ${link.length} characters, and the most is ${longest}.`);
  }
  const damaged = (cause: string) => new Error(`This link is damaged: ${cause}.`);
  let pairs: string[][];
  try {
    pairs = link.split("&").map((pair) => pair.split(/=(.*)/s, 2).map(decodeURIComponent));
  } catch {
    throw damaged("it is cut short, or has a stray %");
  }
  const all = (key: string) => pairs.filter(([name]) => name === key).map(([, value]) => value ?? "");
  const whole = (key: string, otherwise: number, most: number, text = all(key)[0]) => {
    if (text === undefined) return otherwise;
    if (!/^\d+$/.test(text) || Number(text) > most) throw damaged(`its ${key} is not a whole number up to ${most}`);
    return Number(text);
  };
  if (whole("v", 1, 1_000) > 1) throw new Error("This link is from a later version of the playground.");
  const [program] = all("program");
  if (program === undefined) throw damaged("it has no program");
  if (whole("length", program.length, Number.MAX_SAFE_INTEGER) !== program.length) throw damaged("its program is cut short or changed");
  const work = {
    program,
    dialect: all("dialect")[0] ?? "ecma55",
    profile: all("profile")[0] ?? "default",
    lenient: whole("lenient", 0, 1) === 1,
    replies: all("reply"),
    seed: whole("seed", 0, 2 ** 32 - 1),
  };
  if (!DIALECTS.some(({ name }) => name === work.dialect)) throw damaged(`"${work.dialect.slice(0, 30)}" is not a dialect`);
  return {
    work,
    step: whole("step", 0, Number.MAX_SAFE_INTEGER),
    byStatement: all("by")[0] !== "instruction",
    breakpoints: all("break").map((text) => whole("break", 0, 2 ** 32 - 1, text)),
    name: all("name")[0] ?? "",
    tab: all("tab")[0] ?? "step",
    property: all("property")[0] ?? null,
  };
}
