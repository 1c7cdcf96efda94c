// Links to the classes and routines that a file of data names, and lists of such links.

/**
 * @param {ListedClass} owner
 * @param {string} routine empty for the class itself
 * @returns {string}
 */
function sourceHref(owner, routine) {
  return `${siteRoot.href}${owner.stem}.html${routine && `#${featureAnchor(routine)}`}`;
}

/**
 * @param {ListedClass} listed
 * @returns {Node | string}
 */
function classLink({ name, href }) {
  return href ? element("a", { href }, name) : name;
}

/**
 * @param {(Node | string)[]} items
 * @returns {DocumentFragment}
 */
function withCommas(items) {
  const joined = new DocumentFragment();
  for (const [index, item] of items.entries()) joined.append(index > 0 ? ", " : "", item);
  return joined;
}

/**
 * @param {ListedClass} owner
 * @param {(Node | string)[]} features
 * @returns {HTMLElement} an item of a `.by-class` list
 */
function classLine(owner, features) {
  return element("li", {}, element("span", {}, classLink(owner), ":"), " ", withCommas(features));
}

/**
 * @param {(Node | string)[]} links
 * @returns {HTMLElement}
 */
function listOf(links) {
  const list = element("ul", { class: "names inline" });
  for (const link of links) list.append(element("li", {}, link));
  return list;
}
