// The line of counts under a feature, which opens to its implementers, examples, tests and callers.

/**
 * @param {RoutineList} list
 * @returns {Map<number, Set<string>>} the routines of each class, each once
 */
function routinesByClass(list) {
  /** @type {Map<number, Set<string>>} */
  const byClass = new Map();
  let owner = 0;
  for (const item of list) {
    if (typeof item === "number") owner = item;
    else byClass.set(owner, (byClass.get(owner) ?? new Set()).add(item));
  }
  return byClass;
}

/**
 * @param {RoutineList} list
 * @returns {number}
 */
function routineCount(list) {
  return [...routinesByClass(list).values()].reduce((sum, routines) => sum + routines.size, 0);
}

/**
 * @param {RoutineList} list
 * @param {ListedClass[]} classes
 * @param {string} nameless what to call the item that is no routine
 * @returns {HTMLElement} with a line for each class
 */
function routineLines(list, classes, nameless) {
  const lines = element("ul", { class: "names by-class" });
  for (const [number, routines] of routinesByClass(list)) {
    const owner = classes[number];
    const links = [...routines].map((routine) => element("a", { href: sourceHref(owner, routine) }, routine || nameless));
    lines.append(classLine(owner, links));
  }
  return lines;
}

/** @type {(list: RoutineList, classes: ListedClass[]) => HTMLElement} */
const callerLines = (list, classes) => routineLines(list, classes, "its invariant");
/** @type {(list: RoutineList, classes: ListedClass[]) => HTMLElement} */
const testLines = (list, classes) => routineLines(list, classes, "the whole class");

/**
 * @param {RedeclarationRow} row
 * @param {string} name the feature's name on this page
 * @param {ListedClass[]} classes
 * @returns {HTMLElement}
 */
function redeclarationLink(row, name, classes) {
  const [heir, nameThere, declarer, declaredName = ""] = typeof row === "number" ? [row, name] : row;
  const href = declarer === undefined ? `${classes[heir].href}#${featureAnchor(nameThere)}` : sourceHref(classes[declarer], declaredName);
  const isRenamed = nameThere.toLowerCase() !== name.toLowerCase();
  return element("a", { href }, isRenamed ? `${classes[heir].name}.${nameThere}` : classes[heir].name);
}

/**
 * @param {ExampleRow} row
 * @param {ListedClass[]} classes
 * @returns {HTMLElement}
 */
function exampleLine([caller, routine, before, called, after], classes) {
  const code = element("code", {}, before, element("mark", {}, called), after);
  const owner = classes[caller];
  const link = element("a", { href: sourceHref(owner, routine) }, routine ? `${owner.name}.${routine}` : owner.name);
  return element("p", {}, code, " in ", link);
}

/**
 * @param {UsesRow[]} rows those of a feature and its synonyms
 * @returns {{ name: string, row: RedeclarationRow }[]} one for each class, however many of the names it redeclares
 */
function firstOfEachHeir(rows) {
  /** @type {Map<number, { name: string, row: RedeclarationRow }>} */
  const byHeir = new Map();
  for (const [name, , , list] of rows) {
    for (const row of list) {
      const heir = typeof row === "number" ? row : row[0];
      if (!byHeir.has(heir)) byHeir.set(heir, { name, row });
    }
  }
  return [...byHeir.values()];
}

/**
 * @param {UsesRow[]} rows those of a feature and its synonyms
 * @param {boolean} isDeferred
 * @param {ListedClass[]} classes
 * @returns {HTMLElement}
 */
function usesLine(rows, isDeferred, classes) {
  const callers = rows.flatMap(([, list]) => list);
  const tests = rows.flatMap(([, , list]) => list);
  const heirs = firstOfEachHeir(rows);
  const examples = rows.flatMap(([, , , , list]) => list);
  const kinds = [
    {
      noun: isDeferred ? "implementer" : "redefinition",
      title: isDeferred ? "Implemented by" : "Redefined in",
      count: heirs.length,
      make: () => [listOf(heirs.map(({ name, row }) => redeclarationLink(row, name, classes)))],
    },
    { noun: "example", title: "Examples", count: examples.length, make: () => examples.map((row) => exampleLine(row, classes)) },
    { noun: "test", title: "Tested by", count: routineCount(tests), make: () => [testLines(tests, classes)] },
    { noun: "caller", title: "Called by", count: routineCount(callers), make: () => [callerLines(callers, classes)] },
  ].filter(({ count }) => count > 0);
  const counts = kinds.map(({ noun, count }) => `${count} ${noun}${count === 1 ? "" : "s"}`);
  const details = element("details", { class: "uses" }, element("summary", {}, counts.join(" · ")));
  const makeLists = () => element("dl", {}, ...kinds.flatMap(({ title, make }) => [element("dt", {}, title), element("dd", {}, ...make())]));
  return fillWhenOpened(details, makeLists);
}

/** @param {ClassUses} uses */
function addUsesToEntries({ features, classes }) {
  /** @type {Map<Element, UsesRow[]>} */
  const rowsByEntry = new Map();
  for (const row of features) {
    const entry = document.getElementById(featureAnchor(row[0]))?.closest(".feature, .brief");
    // A theme may have printed them already.
    if (entry && !entry.querySelector(".uses")) rowsByEntry.set(entry, [...(rowsByEntry.get(entry) ?? []), row]);
  }
  for (const [entry, rows] of rowsByEntry) entry.append(usesLine(rows, entry.querySelector(".badge.deferred") !== null, classes));
}

/**
 * The contract page names the tests of the class as a whole, and the source page those of each feature too.
 * @param {ClassUses} uses
 */
function addTests({ tests, features, classes }) {
  if (tests.length > 0) {
    document.getElementById("el-class-tests")?.append(usesLine([["", [], tests, [], []]], false, classes));
  }
  const groups = [{ name: "", tests }, ...features.map(([name, , tests]) => ({ name, tests }))].filter((it) => it.tests.length > 0);
  if (groups.length === 0) return;
  const details = element("details", { class: "section" }, element("summary", {}, element("h2", {}, "Tested by")));
  const makeList = () => {
    const list = element("dl", { class: "tests" });
    for (const group of groups) {
      const anchor = featureAnchor(group.name);
      const subject = document.getElementById(anchor) ? element("a", { href: `#${anchor}` }, group.name) : group.name || "the class";
      list.append(element("dt", {}, subject), element("dd", {}, testLines(group.tests, classes)));
    }
    return list;
  };
  document.getElementById("el-tests")?.append(fillWhenOpened(details, makeList));
}

/** @param {ClassUses} uses */
function addCallersPage({ features, classes }) {
  const callersByAnchor = new Map(features.map(([name, callers]) => [featureAnchor(name), callers]));
  for (const place of document.querySelectorAll("[data-callers]")) {
    const callers = callersByAnchor.get(place.getAttribute("data-callers") ?? "") ?? [];
    place.previousElementSibling?.append(" ", element("small", {}, `(${routineCount(callers)})`));
    place.replaceWith(callerLines(callers, classes));
  }
}
