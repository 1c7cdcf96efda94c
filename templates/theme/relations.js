// A class's long lists and diagrams of relations, made from the graph of all classes when they are opened.

/** A diagram of descendants stops here. The pages of the classes in it go on from there. */
const MOST_DESCENDANTS = 600;

// In pixels, and the same as in src/site/diagrams/.
const ROW_HEIGHT = 24;
const INDENT = 20;
const LEFT_MARGIN = 2;
const TRUNK_INSET = 5;
const LINE_GAP = 4;
const BASELINE_DROP = 4;
const CHARACTER_WIDTH = 8;

/**
 * Grows level by level, so each class unfolds where it is nearest to the root.
 * @param {number} root
 * @param {(node: number) => RelationsFile["nodes"][0][0]} branchesOf
 * @param {number} most
 * @returns {TreeRow[]} in reading order
 */
function growTree(root, branchesOf, most) {
  /** @type {TreeRow[]} */
  const byLevel = [{ node: root, depth: 0, isConforming: true, isRepeat: false, branches: [] }];
  const seen = new Set();
  for (const row of byLevel) {
    if (row.isRepeat || typeof row.node === "string") continue;
    for (const branch of branchesOf(row.node)) {
      const node = Array.isArray(branch) ? branch[0] : branch;
      const isRepeat = seen.has(node);
      if (!isRepeat && seen.size === most) break;
      if (typeof node === "number") seen.add(node);
      const added = { node, depth: row.depth + 1, isConforming: !Array.isArray(branch), isRepeat, branches: [] };
      row.branches.push(added);
      byLevel.push(added);
    }
  }
  /** @type {(row: TreeRow) => TreeRow[]} */
  const inReadingOrder = (row) => [row, ...row.branches.flatMap(inReadingOrder)];
  return inReadingOrder(byLevel[0]);
}

/**
 * @param {string} tag
 * @param {Record<string, string | number>} attributes
 * @param {...(Node | string)} children
 * @returns {SVGElement}
 */
function svgElement(tag, attributes, ...children) {
  const made = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, String(value));
  made.append(...children);
  return made;
}

/**
 * @param {TreeRow} row
 * @param {RelationsFile} graph
 * @param {ListedClass[]} classes
 * @returns {{ text: string, href: string, isDim: boolean }}
 */
function treeLabel({ node, depth, isRepeat }, graph, classes) {
  if (typeof node === "string") return { text: `${node} (not shown)`, href: "", isDim: true };
  let suffix = graph.deferred.includes(node) ? "*" : "";
  if (isRepeat) suffix = " …";
  return { text: classes[node].name + suffix, href: depth > 0 ? classes[node].href : "", isDim: isRepeat };
}

/**
 * @param {TreeRow[]} rows
 * @param {string} title
 * @param {RelationsFile} graph
 * @param {ListedClass[]} classes
 * @returns {HTMLElement}
 */
function drawTree(rows, title, graph, classes) {
  const lines = { solid: "", dashed: "" };
  const labels = [];
  /** For the latest class at each depth, how far down the line to its branches has been drawn. @type {number[]} */
  const trunkEnds = [];
  let width = 0;
  for (const [index, row] of rows.entries()) {
    const x = row.depth * INDENT + LEFT_MARGIN;
    const y = index * ROW_HEIGHT + ROW_HEIGHT / 2;
    if (row.depth > 0) {
      lines[row.isConforming ? "solid" : "dashed"] += `M${x - INDENT + TRUNK_INSET} ${trunkEnds[row.depth - 1]}V${y}H${x - LINE_GAP}`;
      trunkEnds[row.depth - 1] = y;
    }
    trunkEnds[row.depth] = y + ROW_HEIGHT / 3;
    const { text, href, isDim } = treeLabel(row, graph, classes);
    const label = svgElement("text", { x, y: y + BASELINE_DROP, class: isDim ? "dim" : "" }, text);
    labels.push(href ? svgElement("a", { href }, label) : label);
    width = Math.max(width, x + (text.length + 1) * CHARACTER_WIDTH);
  }
  const paths = [svgElement("path", { d: lines.solid }), svgElement("path", { d: lines.dashed, "stroke-dasharray": 3 })];
  const svg = svgElement("svg", { width, height: rows.length * ROW_HEIGHT, role: "group", "aria-label": title }, ...paths, ...labels);
  return element("div", { class: "diagram", tabindex: "0" }, svg);
}

/**
 * @param {RelationsFile} graph
 * @returns {number[][]} for each class, those that name it as a parent, by name
 */
function heirsIn(graph) {
  /** @type {number[][]} */
  const heirs = graph.nodes.map(() => []);
  for (const [heir, [parents]] of graph.nodes.entries()) {
    for (const parent of new Set(parents.flat())) {
      if (typeof parent === "number") heirs[parent].push(heir);
    }
  }
  return heirs;
}

/**
 * @param {string} title
 * @param {string | undefined} stem that of this page's class
 * @returns {Promise<HTMLElement>}
 */
async function makeRelation(title, stem) {
  const graph = await loadRelations();
  const classes = listedClasses(graph);
  const own = classes.findIndex((it) => it.stem === stem);
  if (title === "Ancestors") return drawTree(growTree(own, (node) => graph.nodes[node][0], Infinity), title, graph, classes);
  if (title === "Descendants") {
    const heirs = heirsIn(graph);
    const rows = growTree(own, (node) => heirs[node], MOST_DESCENDANTS).filter((row) => !row.isRepeat);
    return drawTree(rows, title, graph, classes);
  }
  const isClient = (/** @type {number} */ node) => graph.nodes[node][1].includes(own);
  const related = title === "Clients" ? [...graph.nodes.keys()].filter(isClient) : graph.nodes[own][1];
  const list = listOf(related.map((node) => classLink(classes[node])));
  for (const [index, node] of related.entries()) list.children[index].classList.toggle("obsolete", graph.obsolete.includes(node));
  return list;
}

/**
 * Adds the relations that the page has left out, in their order among those that it has.
 * @param {ClassUses} uses
 */
function addRelations({ class: own, counts, classes }) {
  const place = document.getElementById("el-long");
  if (!place) return;
  const present = [...(place.parentElement?.querySelectorAll(":scope > details") ?? [])];
  for (const [index, title] of ["Ancestors", "Descendants", "Clients", "Suppliers"].entries()) {
    if (counts[index] === 0) continue;
    const isCut = title === "Descendants" && counts[index] > MOST_DESCENDANTS;
    const summary = element("summary", {}, `${title} (${isCut ? `the nearest ${MOST_DESCENDANTS} of ` : ""}${counts[index]})`);
    const onPage = present.find((it) => it.textContent?.startsWith(title));
    place.before(onPage ?? fillWhenOpened(element("details", {}, summary), () => makeRelation(title, classes[own].stem)));
  }
  if (counts.some((count) => count > 0)) place.remove();
  else place.replaceWith(element("p", { class: "more" }, "No other class of this site is related to it."));
}
