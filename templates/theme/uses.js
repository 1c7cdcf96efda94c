// The line of counts under a feature, which opens to its implementers, examples, tests and callers.

/**
 * @param {ListedClass} owner
 * @param {string} routine empty for the class itself
 * @returns {string}
 */
function sourceHref(owner, routine) {
  return `${siteRoot.href}${owner.stem}.html${routine && `#${featureAnchor(routine)}`}`;
}

/**
 * @param {ListedClass} owner
 * @param {string} routine
 * @returns {HTMLElement}
 */
function routineLink(owner, routine) {
  return element("a", { href: sourceHref(owner, routine) }, routine ? `${owner.name}.${routine}` : owner.name);
}

/**
 * @param {RoutineList} list
 * @returns {[owner: number, routine: string][]} each once
 */
function routinesIn(list) {
  /** @type {Map<string, [number, string]>} */
  const routines = new Map();
  let owner = 0;
  for (const item of list) {
    if (typeof item === "number") owner = item;
    else routines.set(`${owner}.${item}`, [owner, item]);
  }
  return [...routines.values()];
}

/**
 * @param {RoutineList} list
 * @param {ListedClass[]} classes
 * @returns {HTMLElement[]}
 */
function routineLinks(list, classes) {
  return routinesIn(list).map(([owner, routine]) => routineLink(classes[owner], routine));
}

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
  return element("p", {}, code, " in ", routineLink(classes[caller], routine));
}

/**
 * @param {Node[]} links
 * @param {string} style the list's class
 * @returns {HTMLElement}
 */
function listOf(links, style = "names inline") {
  const list = element("ul", { class: style });
  for (const link of links) list.append(element("li", {}, link));
  return list;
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
  const heirs = rows.flatMap(([name, , , list]) => list.map((row) => ({ name, row })));
  const examples = rows.flatMap(([, , , , list]) => list);
  const kinds = [
    {
      noun: isDeferred ? "implementer" : "redefinition",
      title: isDeferred ? "Implemented by" : "Redefined in",
      count: heirs.length,
      make: () => [listOf(heirs.map(({ name, row }) => redeclarationLink(row, name, classes)))],
    },
    { noun: "example", title: "Examples", count: examples.length, make: () => examples.map((row) => exampleLine(row, classes)) },
    { noun: "test", title: "Tested by", count: routinesIn(tests).length, make: () => [listOf(routineLinks(tests, classes))] },
    { noun: "caller", title: "Called by", count: routinesIn(callers).length, make: () => [listOf(routineLinks(callers, classes))] },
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
      list.append(element("dt", {}, subject), element("dd", {}, listOf(routineLinks(group.tests, classes))));
    }
    return list;
  };
  document.getElementById("el-tests")?.append(fillWhenOpened(details, makeList));
}

/** @param {ClassUses} uses */
function addCallersPage({ features, classes }) {
  const callersByAnchor = new Map(features.map(([name, callers]) => [featureAnchor(name), callers]));
  for (const place of document.querySelectorAll("[data-callers]")) {
    const links = routineLinks(callersByAnchor.get(place.getAttribute("data-callers") ?? "") ?? [], classes);
    place.previousElementSibling?.append(" ", element("small", {}, `(${links.length})`));
    place.replaceWith(listOf(links, "names columns"));
  }
}

/** @param {ClassUses} uses */
function addNeighbours({ class: own, near, cut, obsolete, classes }) {
  const place = document.getElementById("el-neighbours");
  if (!place || near.length < 2) return;
  const list = element("ul", { class: "names" });
  for (const number of near) {
    const { name, href } = classes[number];
    const item = element("li", {}, number === own ? element("b", {}, name) : element("a", { href }, name));
    item.classList.toggle("obsolete", obsolete.includes(number));
    list.append(item);
  }
  const project = document.querySelector(".crumbs a:last-child")?.getAttribute("href");
  if (cut && project) list.append(element("li", {}, element("a", { href: project }, "… and more")));
  const folder = decodeURIComponent(classes[own].stem?.split("/").at(-2) ?? "this folder");
  place.replaceWith(element("p", { class: "folder" }, `In ${folder}`), list);
}

/** Adds to a page of a class all that it loads on demand. */
async function addUses() {
  if (!document.querySelector(".feature, .brief, #el-neighbours")) return;
  let uses;
  try {
    uses = await loadUses(location.href);
  } catch {
    const note = "The callers, tests and long lists of this class did not load.";
    document.querySelector(".content")?.append(element("p", { class: "unread", role: "status" }, note));
    return;
  }
  // What is added above a link's target must not push it out of view.
  const target = document.querySelector(":target");
  const topBefore = target?.getBoundingClientRect().top ?? 0;
  for (const add of [addUsesToEntries, addTests, addCallersPage, addNeighbours, addHiddenFeatures, addRelations]) add(uses);
  if (target) scrollBy(0, target.getBoundingClientRect().top - topBefore);
}
