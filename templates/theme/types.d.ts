// Types for the JSDoc in the theme's scripts. This file is not part of a site.

/** Paths from the site's root, which the build puts at the top of site.js and of search.js. */
declare const elSite: { search: string };
declare const elIndex: { page: string; names: string; libraries: string; classes: string[]; texts: string[] };

declare const elSearch: {
  addNames(names: NamesFile): void;
  addClasses(rows: ClassDetailsRow[]): void;
  addTexts(rows: PageTextRow[]): void;
  startBox(input: HTMLInputElement): void;
  startPage(input: HTMLInputElement, place: HTMLElement): void;
  preview(target: PreviewTarget): Promise<Preview | undefined>;
};

// The files of the index, as src/site/search/ writes them.

interface NamesFile {
  projects: ProjectRow[];
  guides: GuideRow[];
  classes: ClassRow[];
  aliases: Record<string, string>;
  obsolete: string;
}
type ProjectRow = [title: string, url: string, flags: number, users: number, summary: string];
type GuideRow = [title: string, url: string, headings: [text: string, anchor: string][]];
type ClassRow = [
  name: string,
  stem: string,
  projectRow: number | null,
  flags: number,
  users: number,
  parentRows: number[],
  features: FeatureRow[],
  lostNames: string[],
];
type FeatureRow = [name: string, flags: number, callers: number, originRow?: number, firstName?: string, webUrl?: string];
type ClassDetailsRow = [
  stem: string,
  header: string,
  description: string,
  features: [name: string, signature: string, comment: string][],
];
type PageTextRow = [title: string, url: string, passages: [heading: string, anchor: string, text: string][]];

// The index in memory.

type Entry = PageEntry | ClassEntry | FeatureEntry;

interface Ranked {
  name: string;
  flags: number;
  uses: number;
}

interface PageEntry extends Ranked {
  kind: "page" | "project" | "guide" | "section";
  url: string;
  context: string;
  summary: string;
}

interface ClassEntry extends Ranked {
  kind: "class";
  /** The URL of its pages without their endings, or `:NAME` for a class that has none. */
  stem: string;
  /** A class without pages has none. */
  project: PageEntry | undefined;
  parents: ClassEntry[];
  /** Those that it declares or adapts. */
  features: FeatureEntry[];
  lostNames: string[];
  flat?: Map<string, FeatureEntry>;
}

interface FeatureEntry extends Ranked {
  kind: "feature";
  owner: ClassEntry;
  /** The class that declares it, and its name there. */
  origin: ClassEntry;
  firstName: string;
  webUrl: string | undefined;
}

interface ClassDetails {
  header: string;
  description: string;
  features: Map<string, FeatureDetails>;
}

interface FeatureDetails {
  signature: string;
  comment: string;
}

interface Passage {
  entry: PageEntry;
  text: string;
}

// Queries and their answers.

interface WordQuery {
  words: RegExp[];
  phrase: RegExp | undefined;
}

/** The class of a type, and then the classes in its generics. Mapped names are resolved. */
type TypeNames = string[];

interface WantedType {
  /** The name of its class as it was typed, in upper case. */
  written: string;
  names: TypeNames;
}

interface TypeQuery {
  inputs: WantedType[];
  output: WantedType | undefined;
}

interface Match {
  entry: Entry;
  /** The words that matched, in their surroundings. */
  excerpt?: string;
}

interface NameMatch extends Match {
  rank: number;
}

interface WordMatch extends Match {
  score: number;
  text: string;
}

interface TypeMatch extends Match {
  misfit: number;
  spareArguments: number;
}

interface QuickAnswer {
  matches: NameMatch[];
  isFinal: boolean;
}

interface Answer {
  matches: Match[];
  state: "pending" | "final" | "failed";
}

interface PreviewTarget {
  stem: string;
  /** That of a feature. Without one, the class is meant. */
  anchor?: string;
}

interface Preview {
  code: string;
  summary: string;
}
