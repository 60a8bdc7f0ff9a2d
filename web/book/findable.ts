// What the search can find. The book's build writes the list, and search.ts reads it.

export interface Findable {
  href: string;
  title: string;
  /** What is shown under the title, and where it is from. */
  text: string;
  source: string;
  /** More words that find it. */
  also: string;
}
