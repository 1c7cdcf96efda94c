// The boxes that narrow a long page to what is typed: a class's features, and the class index.

/** A shorter page needs no filter. */
const FEWEST_FILTERED_FEATURES = 15;

/**
 * @param {string} label
 * @param {Element[]} entries
 * @param {(entry: Element) => string} textOf what the typed words are sought in
 */
function addFilter(label, entries, textOf) {
  const input = element("input", { class: "filter", type: "search", placeholder: label, "aria-label": label });
  const status = element("p", { class: "more", role: "status" });
  /** @type {string[] | undefined} */
  let texts;

  function narrow() {
    texts ??= entries.map((entry) => textOf(entry).toLowerCase());
    const words = input.value.toLowerCase().split(/\s+/).filter(Boolean);
    let shownCount = 0;
    for (const [index, text] of texts.entries()) {
      const isShown = words.every((word) => text.includes(word));
      entries[index].toggleAttribute("hidden", !isShown);
      if (isShown) shownCount++;
    }
    const shownGroups = new Set();
    for (const entry of entries) {
      if (!entry.hasAttribute("hidden")) shownGroups.add(entry.closest("section")).add(entry.closest(".inherited, .briefs"));
    }
    for (const group of document.querySelectorAll(".inherited, .briefs, .content > section")) {
      group.toggleAttribute("hidden", words.length > 0 && !shownGroups.has(group));
    }
    document.body.classList.toggle("filtering", words.length > 0);
    status.textContent = words.length > 0 ? `${shownCount} of ${entries.length} match.` : "";
  }

  input.addEventListener("input", narrow);
  // A link to an entry that is filtered out must still land.
  addEventListener("hashchange", () => {
    if (!input.value) return;
    input.value = "";
    narrow();
    document.querySelector(":target")?.scrollIntoView();
  });
  document.querySelector(".content")?.prepend(input, status);
}

/**
 * @param {Element} entry
 * @returns {string} with its synonyms
 */
function entryName(entry) {
  const synonyms = entry.querySelectorAll('[id^="f-"]');
  return [entry.querySelector("a"), ...synonyms].map((name) => name?.textContent).join(" ");
}

function addFilters() {
  const features = [...document.querySelectorAll(".feature, .brief, .inherited li")];
  if (features.length >= FEWEST_FILTERED_FEATURES) {
    addFilter(`Find among ${features.length} features, inherited ones too`, features, entryName);
  }
  const classes = [...document.querySelectorAll(".class-index li")];
  if (classes.length > 0) {
    /** @param {Element} entry */
    const projectOf = (entry) => entry.closest("section")?.firstElementChild?.textContent ?? "";
    addFilter("Filter by class or project", classes, (entry) => `${entryName(entry)} ${projectOf(entry)}`);
  }
}
