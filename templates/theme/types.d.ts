// Types for the JSDoc in the theme's scripts. This file is not part of a site.

/** Paths from the site's root, which the build puts at the top of site.js. */
declare const elSite: { search: string; shards: string[] };

type Kind = "class" | "project" | "guide" | "feature" | "section" | "hidden feature";

/** One file of the search index, as src/site/search.rs writes it. */
interface Shard {
  pages?: [kind: Kind, name: string, context: string, url: string][];
  classes?: [name: string, stem: string, parents: string, exported: string, hidden: string][];
}

interface Entry {
  kind: Kind;
  name: string;
  context: string;
  /** For a class or a feature, the class page's URL without `.html`. */
  url: string;
  owner?: Entry;
  parents?: string[];
  features?: Entry[];
}

/** What site.js lends to search.js. */
interface SearchHost {
  input: HTMLInputElement;
  siteRoot: URL;
  element<Tag extends keyof HTMLElementTagNameMap>(
    tag: Tag,
    attributes: Record<string, string>,
    ...children: (Node | string)[]
  ): HTMLElementTagNameMap[Tag];
  loadScript(path: string): Promise<unknown>;
}
