// Types for the JSDoc in the theme's scripts. This file is not part of a site.

/** Paths from the site's root, which the build puts at the top of site.js and of search.js. */
declare const elSite: { search: string; relations: string; uses: ClassShards };
declare const elIndex: { page: string; names: string; libraries: string; classes: ClassShards; texts: string[] };

interface ClassShards {
  files: string[];
  largeFolders: string[];
}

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
  features: [name: string, signature?: string, comment?: string][],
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

// What class pages load on demand, as src/site/on_demand/ writes it. A class goes by its number in the file's table.

interface ClassTable {
  folders: string[];
  /** A class without a folder is a library's, and `page` is then its whole URL, or empty. */
  classes: [folder: number | null, page: string, name?: string][];
}

interface UsesFile extends ClassTable {
  texts: string[];
  records: UsesRecord[];
}

interface UsesRecord {
  class: number;
  counts: [ancestors: number, descendants: number, clients: number, suppliers: number];
  near: number[];
  cut?: boolean;
  obsolete?: number[];
  tests?: RoutineList;
  features?: UsesRow[];
  contracts?: [feature: string, text: number][];
  hidden?: [clients: (number | string)[], lists: [declarer: number, text: number][]][];
}

/** A class, and then the names of its routines. An empty name is the invariant, or the class as a whole. */
type RoutineList = (number | string)[];
type UsesRow = [name: string, callers: RoutineList, tests: RoutineList, heirs: RedeclarationRow[], examples: ExampleRow[]];
/** One that only a source page shows has the class and the name of its declaration too. */
type RedeclarationRow = number | [heir: number, name: string, declarer?: number, declaredName?: string];
type ExampleRow = [caller: number, routine: string, before: string, called: string, after: string];

interface RelationsFile extends ClassTable {
  /** A parent in brackets does not conform, and one of which nothing is known has only its name. */
  nodes: [parents: (number | [number] | string)[], suppliers: number[]][];
  deferred: number[];
  obsolete: number[];
}

interface ListedClass {
  name: string;
  /** The URL of its pages from the site's root, without their endings. A library's class has none. */
  stem?: string;
  /** The URL of its contract. It is empty for a class that is documented nowhere. */
  href: string;
}

/** A class's record, with the tables of the file that it came in. */
interface ClassUses extends Required<UsesRecord> {
  classes: ListedClass[];
  texts: string[];
}

interface TreeRow {
  /** A parent of which nothing is known has only its name. */
  node: number | string;
  depth: number;
  isConforming: boolean;
  isRepeat: boolean;
  branches: TreeRow[];
}
