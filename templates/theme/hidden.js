// A long list of the features that are hidden, but that other classes can call.

/**
 * @param {ListedClass} listed
 * @returns {Node | string}
 */
function classLink({ name, href }) {
  return href ? element("a", { href }, name) : name;
}

/**
 * @param {(Node | string)[]} items
 * @returns {(Node | string)[]}
 */
function withCommas(items) {
  return items.flatMap((item, index) => (index === 0 ? [item] : [", ", item]));
}

/**
 * @param {ListedClass} declarer
 * @param {string} names a line for each: its name, and after a tab the name in its declaration if that is another
 * @returns {HTMLElement}
 */
function hiddenNames(declarer, names) {
  const links = names.split("\n").sort().map((line) => {
    const [name, declaredName = name] = line.split("\t");
    return declarer.stem === undefined ? name : element("a", { href: sourceHref(declarer, declaredName) }, name);
  });
  const paragraph = element("p", { class: "names" }, classLink(declarer), ": ");
  for (const part of withCommas(links)) paragraph.append(part);
  return paragraph;
}

/** @param {ClassUses} uses */
function addHiddenFeatures({ hidden, texts, classes }) {
  const details = document.querySelector("#el-hidden[data-on-demand]");
  if (!(details instanceof HTMLDetailsElement)) return;
  fillWhenOpened(details, () => {
    const groups = new DocumentFragment();
    for (const [clients, lists] of hidden) {
      const named = withCommas(clients.map((it) => (typeof it === "string" ? it : classLink(classes[it]))));
      const forEveryone = "The author hides these, but an ancestor exports them, so any class can call them.";
      groups.append(element("p", { class: "more" }, ...(clients.length > 0 ? ["Exported to ", ...named] : [forEveryone])));
      groups.append(...lists.map(([declarer, names]) => hiddenNames(classes[declarer], texts[names])));
    }
    return groups;
  });
}
