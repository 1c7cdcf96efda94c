// Loads what the pages of a class leave out: callers, tests, long lists and inherited contracts.

/** @type {Map<string, ClassUses>} */
const usesByStem = new Map();
/** @type {RelationsFile | undefined} */
let relationsFile;

Object.assign(window, {
  elData: {
    /** @param {UsesFile} file */
    addUses(file) {
      const classes = listedClasses(file);
      for (const record of file.records) {
        const omitted = { cut: false, obsolete: [], tests: [], features: [], contracts: [], hidden: [] };
        usesByStem.set(classes[record.class].stem ?? "", { ...omitted, ...record, classes, texts: file.texts });
      }
    },
    /** @param {RelationsFile} file */
    addRelations(file) {
      relationsFile = file;
    },
  },
});

/**
 * @param {ClassTable} table
 * @returns {ListedClass[]}
 */
function listedClasses({ folders, classes }) {
  return classes.map(([folder, page, name = page.toUpperCase()]) => {
    if (folder === null) return { name, href: page };
    const stem = folders[folder] + page;
    return { name, stem, href: `${siteRoot.href}${stem}.api.html` };
  });
}

/**
 * @param {string} href that of any page of a class
 * @returns {string} the URL of its pages from the site's root, without their endings, and encoded as the build does it
 */
function stemOf(href) {
  const path = new URL(href, location.href).pathname.slice(siteRoot.pathname.length);
  const stem = decodeURIComponent(path.replace(/(\.api|\.calls)?(\.html)?$/, ""));
  const encodeByte = (/** @type {number} */ byte) => `%${byte.toString(16).toUpperCase().padStart(2, "0")}`;
  return stem.replace(/[^\w/.~+-]+/g, (text) => Array.from(new TextEncoder().encode(text), encodeByte).join(""));
}

/**
 * @param {string} href that of any page of a class
 * @returns {Promise<ClassUses>}
 */
async function loadUses(href) {
  const stem = stemOf(href);
  await loadScript(shardOf(stem, elSite.uses));
  const uses = usesByStem.get(stem);
  if (!uses) throw new Error(`the site has no class at ${stem}`);
  return uses;
}

/** @returns {Promise<RelationsFile>} */
async function loadRelations() {
  await loadScript(elSite.relations);
  if (!relationsFile) throw new Error("the relations are missing");
  return relationsFile;
}

/**
 * HTML from a file of data. Its links start at the site's root, but for those to this page's own features.
 * @param {string} html
 * @returns {DocumentFragment}
 */
function fragmentOf(html) {
  const template = element("template", {});
  template.innerHTML = html;
  for (const link of template.content.querySelectorAll("a")) {
    const href = link.getAttribute("href") ?? "";
    if (!href.startsWith("#")) link.setAttribute("href", new URL(href, siteRoot).href);
    else if (!document.getElementById(href.slice(1))) link.replaceWith(...link.childNodes);
  }
  return template.content;
}

/** @returns {HTMLElement} */
function failureNote() {
  return element("p", { class: "unread", role: "status" }, "This did not load. Open it again to try once more.");
}

/**
 * Makes the contents of `details` when it is first opened.
 * @param {HTMLDetailsElement} details
 * @param {() => Node | Promise<Node>} make
 * @returns {HTMLDetailsElement}
 */
function fillWhenOpened(details, make) {
  const contents = element("div", {});
  let isMade = false;
  details.append(contents);
  async function fill() {
    if (!details.open || isMade) return;
    try {
      contents.replaceChildren(await make());
      isMade = true;
    } catch {
      contents.replaceChildren(failureNote());
    }
  }
  details.addEventListener("toggle", fill);
  fill();
  return details;
}
