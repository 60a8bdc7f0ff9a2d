// HTML from templates. Whatever is put into one is text, unless it is itself such HTML.

export class Html {
  constructor(readonly source: string) {}
}

type Part = Html | string | null | Part[];

function written(part: Part): string {
  if (Array.isArray(part)) return part.map(written).join("");
  if (part instanceof Html) return part.source;
  return (part ?? "").replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

export function html(pieces: TemplateStringsArray, ...parts: Part[]): Html {
  return new Html(pieces.map((piece, n) => piece + written(parts[n] ?? null)).join(""));
}
