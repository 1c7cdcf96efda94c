// A long list of the features that are hidden, but that other classes can call.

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
  return classLine(declarer, links);
}

/** @returns {Promise<Node>} */
async function hiddenGroups() {
  const { hidden, texts, classes } = await loadUses(location.href);
  const groups = new DocumentFragment();
  for (const [clients, lists] of hidden) {
    const named = withCommas(clients.map((it) => (typeof it === "string" ? it : classLink(classes[it]))));
    const forEveryone = "The author hides these, but an ancestor exports them, so any class can call them.";
    groups.append(
      element("p", { class: "more" }, ...(clients.length > 0 ? ["Exported to ", named] : [forEveryone])),
      element("ul", { class: "names by-class" }, ...lists.map(([declarer, names]) => hiddenNames(classes[declarer], texts[names]))),
    );
  }
  return groups;
}

function addHiddenFeatures() {
  const details = document.querySelector("#el-hidden[data-on-demand]");
  if (details instanceof HTMLDetailsElement) fillWhenOpened(details, hiddenGroups);
}
