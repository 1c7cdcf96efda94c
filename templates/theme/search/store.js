// The index as it is held in memory, and the loading of its files. src/site/search/ writes them.

const Flag = { hasEntry: 1, isExported: 2, isObsolete: 4, isInLibrary: 8 };

/** By name in `normal` form: thousands of classes have a `make`, and it is matched once. @type {Map<string, Entry[]>} */
const entriesByName = new Map();
/** The classes that have pages, also under their mapped names. @type {Map<string, ClassEntry[]>} */
const classesByName = new Map();
/** @type {Map<string, ClassEntry>} */
const classesByStem = new Map();
/** From a mapped name to the name of the class, both in upper case. @type {Map<string, string>} */
const classAliases = new Map();
/** @type {Map<string, ClassDetails>} */
const detailsByStem = new Map();
/** @type {Passage[]} */
const passages = [];
/** @type {Map<string, PageEntry>} */
const projectsByUrl = new Map();

/**
 * @param {string} text
 * @returns {string} in lower case, with `_` between words
 */
function normal(text) {
  return text.toLowerCase().replace(/[\s_-]+/g, "_");
}

/**
 * @template Item
 * @param {Map<string, Item[]>} map
 * @param {string} key
 * @param {Item} item
 */
function file(map, key, item) {
  const items = map.get(key);
  if (items) items.push(item);
  else map.set(key, [item]);
}

/** @param {NamesFile} names */
function addNames(names) {
  const projects = names.projects.map(addProject);
  names.guides.forEach(addGuide);
  addObsoleteList(names.obsolete);
  const classes = names.classes.map((row) => addClass(row, projects));
  for (const [index, owner] of classes.entries()) {
    const [, , , , , parentRows, featureRows] = names.classes[index];
    owner.parents = parentRows.map((row) => classes[row]);
    owner.features = featureRows.map((row) => addFeature(row, owner, classes));
  }
  for (const [alias, name] of Object.entries(names.aliases)) {
    classAliases.set(alias, name);
    for (const meant of classesByName.get(name.toLowerCase()) ?? []) {
      file(classesByName, alias.toLowerCase(), meant);
      file(entriesByName, alias.toLowerCase(), meant);
    }
  }
}

/**
 * @param {ProjectRow} row
 * @returns {PageEntry}
 */
function addProject([name, url, flags, uses, summary]) {
  /** @type {PageEntry} */
  const project = { kind: "project", name, flags, uses, url, context: "", summary };
  file(entriesByName, normal(name), project);
  projectsByUrl.set(url, project);
  return project;
}

/** @param {string} url */
function addObsoleteList(url) {
  const summary = "The obsolete classes and features, with their messages.";
  /** @type {PageEntry} */
  const page = { kind: "page", name: "Obsolete", flags: Flag.isInLibrary, uses: 0, url, context: "", summary };
  for (const name of ["obsolete", "deprecated"]) file(entriesByName, name, page);
}

/** @param {GuideRow} row */
function addGuide([title, url, headings]) {
  const common = { flags: Flag.isInLibrary, uses: 0, summary: "" };
  file(entriesByName, normal(title), { ...common, kind: "guide", name: title, url, context: "" });
  for (const [name, anchor] of headings) {
    file(entriesByName, normal(name), { ...common, kind: "section", name, url: `${url}#${anchor}`, context: title });
  }
}

/**
 * @param {ClassRow} row
 * @param {PageEntry[]} projects
 * @returns {ClassEntry}
 */
function addClass([name, stem, projectRow, flags, uses, , , lostNames], projects) {
  const project = projectRow === null ? undefined : projects[projectRow];
  /** @type {ClassEntry} */
  const entry = { kind: "class", name, flags, uses, stem, project, parents: [], features: [], lostNames };
  classesByStem.set(stem, entry);
  if (project) {
    file(classesByName, name.toLowerCase(), entry);
    file(entriesByName, name.toLowerCase(), entry);
  }
  return entry;
}

/**
 * @param {FeatureRow} row
 * @param {ClassEntry} owner
 * @param {ClassEntry[]} classes
 * @returns {FeatureEntry}
 */
function addFeature([name, ownFlags, uses, originRow, firstName = name, webUrl], owner, classes) {
  const origin = originRow === undefined ? owner : classes[originRow];
  const flags = ownFlags | (owner.flags & Flag.isInLibrary);
  /** @type {FeatureEntry} */
  const feature = { kind: "feature", name, flags, uses, owner, origin, firstName, webUrl };
  const isNamedHere = origin === owner || name !== firstName;
  if (owner.project && isNamedHere) file(entriesByName, name.toLowerCase(), feature);
  return feature;
}

/** @param {ClassDetailsRow[]} rows */
function addClasses(rows) {
  for (const [stem, header, description, featureRows] of rows) {
    const features = new Map();
    let details = { signature: "", comment: "" };
    for (const [name, signature, comment = ""] of featureRows) {
      // A synonym has only its name, and shares the rest with the row before it.
      if (signature !== undefined) details = { signature, comment };
      features.set(name, details);
    }
    detailsByStem.set(stem, { header, description, features });
  }
}

/** @param {PageTextRow[]} rows */
function addTexts(rows) {
  for (const [title, url, parts] of rows) {
    const project = projectsByUrl.get(url);
    const common = { flags: project?.flags ?? Flag.isInLibrary, uses: project?.uses ?? 0, summary: "" };
    for (const [heading, anchor, text] of parts) {
      /** @type {PageEntry} */
      const entry = heading
        ? { ...common, kind: "section", name: heading, url: `${url}#${anchor}`, context: title }
        : { ...common, kind: project ? "project" : "guide", name: title, url, context: "" };
      passages.push({ entry, text });
    }
  }
}

/**
 * Every feature of a class by its name in lower case. `src/site/search/members.rs` says how it is put together.
 * @param {ClassEntry} owner
 * @returns {Map<string, FeatureEntry>} each as the nearest class that lists it has it
 */
function flatForm(owner) {
  if (!owner.flat) {
    const flat = new Map();
    for (const parent of owner.parents) {
      for (const [name, feature] of flatForm(parent)) {
        if (!flat.has(name)) flat.set(name, feature);
      }
    }
    for (const name of owner.lostNames) flat.delete(name.toLowerCase());
    for (const feature of owner.features) flat.set(feature.name.toLowerCase(), feature);
    owner.flat = flat;
  }
  return owner.flat;
}

/**
 * @param {FeatureEntry} feature
 * @param {ClassEntry} owner
 * @returns {FeatureEntry} the feature as one of `owner`, which inherits it
 */
function seenFrom(feature, owner) {
  if (feature.owner === owner) return feature;
  const flags = (feature.flags & ~Flag.isInLibrary) | (owner.flags & Flag.isInLibrary);
  return { ...feature, owner, flags };
}

/** @returns {Promise<unknown>} */
function loadNames() {
  return loadScript(elIndex.names);
}

/**
 * @param {string} stem
 * @returns {Promise<ClassDetails | undefined>}
 */
async function loadDetails(stem) {
  await loadScript(stem.startsWith(":") ? elIndex.libraries : shardOf(stem, elIndex.classes));
  return detailsByStem.get(stem);
}

/** @returns {Promise<unknown>} */
function loadAllClasses() {
  return Promise.all([...elIndex.classes.files, elIndex.libraries].map(loadScript));
}

/**
 * The names must be loaded first.
 * @returns {Promise<unknown>}
 */
function loadAllTexts() {
  return Promise.all([...elIndex.texts, ...elIndex.classes.files].map(loadScript));
}
