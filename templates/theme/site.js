// What every page gains with JavaScript: the theme switch, copy buttons, filters, previews, uses and the search box.

const THEME_KEY = "el_eiffel.theme";
const root = document.documentElement;
/** Where the style sheet puts the contents beside the page. */
const wideScreen = matchMedia("(width >= 56rem)");

/** @param {(storage: Storage) => void} use */
function withStorage(use) {
  try {
    use(localStorage);
  } catch {
    // Storage may be refused; the choice then lasts for this page.
  }
}

/** @returns {HTMLElement} */
function themeSwitch() {
  const button = element("button", { class: "theme", type: "button", "aria-label": "Switch the theme: light or dark" }, "◐");
  button.addEventListener("click", () => {
    const isDark = root.dataset.theme ? root.dataset.theme === "dark" : matchMedia("(prefers-color-scheme: dark)").matches;
    const theme = isDark ? "light" : "dark";
    root.dataset.theme = theme;
    withStorage((storage) => storage.setItem(THEME_KEY, theme));
  });
  return button;
}

/**
 * The search code and its index load when the box first gets the focus, or at once on the page of results.
 * @param {HTMLElement | null} resultsPage
 * @returns {HTMLElement}
 */
function searchBox(resultsPage) {
  const input = element("input", {
    type: "search",
    placeholder: "Search  ( / )",
    "aria-label": "Search",
    autocomplete: "off",
    autocapitalize: "off",
    spellcheck: "false",
  });
  const admitFailure = () => (input.placeholder = "Search did not load");
  if (resultsPage) {
    input.value = new URLSearchParams(location.search).get("q") ?? "";
    loadScript(elSite.search).then(() => elSearch.startPage(input, resultsPage), admitFailure);
  } else {
    // The box leaves its query here when a result is opened, for the Back button.
    input.value = history.state?.query ?? "";
    const start = () => loadScript(elSite.search).then(() => elSearch.startBox(input), admitFailure);
    input.addEventListener("focus", start, { once: true });
  }
  document.addEventListener("keydown", (event) => {
    const isTyping = event.target instanceof HTMLInputElement && event.target.type !== "checkbox";
    if (event.key !== "/" || event.ctrlKey || event.metaKey || isTyping) return;
    event.preventDefault();
    input.focus();
    input.select();
  });
  return element("div", { class: "search", role: "search" }, input);
}

/** @param {Element} block */
function addCopyButton(block) {
  const button = element("button", { class: "copy", type: "button" }, "Copy");
  button.addEventListener("click", async () => {
    try {
      await navigator.clipboard.writeText(block.textContent ?? "");
      button.textContent = "Copied";
    } catch {
      // A page served over plain HTTP has no clipboard.
      getSelection()?.selectAllChildren(block);
      button.textContent = "Selected";
    }
    setTimeout(() => (button.textContent = "Copy"), 1500);
  });
  const frame = element("div", { class: "copyable" }, button);
  block.before(frame);
  frame.append(block);
}

/** @param {Element} contents */
function manageContents(contents) {
  // The style sheet shows them on a wide screen; this tells assistive technology, and older browsers.
  const fitScreen = () => contents.toggleAttribute("open", wideScreen.matches);
  fitScreen();
  wideScreen.addEventListener("change", fitScreen);
  // On a phone they cover the page, so they close once they have been used.
  contents.addEventListener("click", ({ target }) => target instanceof HTMLAnchorElement && fitScreen());
}

/** A source links a library's class only where it first names it, since such a link is long. */
function linkRepeatedClasses() {
  const links = [...document.querySelectorAll('#source a[href*="//"]:not([href*="#"])')];
  const hrefs = new Map(links.map((link) => [link.textContent, link.getAttribute("href")]));
  for (const name of document.querySelectorAll("#source .t")) {
    const href = hrefs.get(name.textContent);
    if (href) name.replaceWith(element("a", { href }, ...name.childNodes));
  }
}

// Before the first paint, so that the page never flashes in the other theme.
withStorage((storage) => {
  const theme = storage.getItem(THEME_KEY);
  if (theme) root.dataset.theme = theme;
});

document.addEventListener("DOMContentLoaded", () => {
  document.querySelector(".bar")?.append(searchBox(document.getElementById("el-search")), themeSwitch());
  document.querySelectorAll("#source, .ecf-line, .prose pre:not(.plain)").forEach(addCopyButton);
  // A table that scrolls must be reachable by keyboard.
  document.querySelectorAll(".prose table").forEach((table) => table.setAttribute("tabindex", "0"));
  document.querySelectorAll(".side > details").forEach(manageContents);
  addOneLiners();
  addFilters();
  linkRepeatedClasses();
  addPreviews();
  foldClientExamples();
  addHiddenFeatures();
  addUses();
  openTarget();
  addEventListener("hashchange", openTarget);
  document.getElementById("source")?.addEventListener("click", ({ target }) => {
    if (target instanceof Element && /^L\d+$/.test(target.id)) location.replace(`#${target.id}`);
  });
});
