// What every page gains with JavaScript: the theme switch, copy buttons, the feature filter and the search box.
// The build puts `elSite` before this text; see types.d.ts.
(() => {
  "use strict";
  const THEME_KEY = "el_eiffel.theme";
  const root = document.documentElement;
  const siteRoot = new URL("..", /** @type {HTMLScriptElement} */ (document.currentScript).src);

  /**
   * @template {keyof HTMLElementTagNameMap} Tag
   * @param {Tag} tag
   * @param {Record<string, string>} attributes
   * @param {...(Node | string)} children
   * @returns {HTMLElementTagNameMap[Tag]}
   */
  function element(tag, attributes, ...children) {
    const made = document.createElement(tag);
    for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
    made.append(...children);
    return made;
  }

  /**
   * @param {string} path from the site's root
   * @returns {Promise<unknown>}
   */
  function loadScript(path) {
    return new Promise((resolve, reject) => {
      const script = element("script", { src: new URL(path, siteRoot).href });
      script.addEventListener("load", resolve);
      script.addEventListener("error", reject);
      document.head.append(script);
    });
  }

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
   * The search code and its index load when the box first gets the focus.
   * @returns {HTMLElement}
   */
  function searchBox() {
    const input = element("input", {
      type: "search",
      placeholder: "Search  ( / )",
      "aria-label": "Search",
      autocomplete: "off",
      autocapitalize: "off",
      spellcheck: "false",
    });
    const start = () => loadScript(elSite.search).then(() => elSearch.start({ input, siteRoot, element, loadScript }));
    input.addEventListener("focus", () => start().catch(() => (input.placeholder = "Search did not load")), { once: true });
    document.addEventListener("keydown", (event) => {
      if (event.key !== "/" || event.ctrlKey || event.metaKey || event.target instanceof HTMLInputElement) return;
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

  /** Narrows a long contract page to the features, own or inherited, whose names hold what is typed. */
  function addFeatureFilter() {
    const entries = [...document.querySelectorAll(".feature, .brief, .inherited li")];
    if (entries.length < 15) return;
    const label = `Find among ${entries.length} features, inherited ones too`;
    const input = element("input", { class: "filter", type: "search", placeholder: label, "aria-label": label });
    const status = element("p", { class: "more", role: "status" });
    input.addEventListener("input", () => {
      const words = input.value.toLowerCase().split(/\s+/).filter(Boolean);
      for (const entry of entries) {
        const name = entry.querySelector("a")?.textContent?.toLowerCase() ?? "";
        entry.toggleAttribute("hidden", !words.every((word) => name.includes(word)));
      }
      for (const group of document.querySelectorAll(".inherited, .content > section")) {
        group.toggleAttribute("hidden", words.length > 0 && !entries.some((it) => group.contains(it) && !it.hasAttribute("hidden")));
      }
      document.body.classList.toggle("filtering", words.length > 0);
      status.textContent = entries.every((entry) => entry.hasAttribute("hidden")) ? "No feature has that in its name." : "";
    });
    // A link to a feature that is filtered out must still land.
    addEventListener("hashchange", () => {
      if (!input.value) return;
      input.value = "";
      input.dispatchEvent(new Event("input"));
      document.querySelector(":target")?.scrollIntoView();
    });
    document.querySelector(".content")?.prepend(input, status);
  }

  // Before the first paint, so that the page never flashes in the other theme.
  withStorage((storage) => {
    const theme = storage.getItem(THEME_KEY);
    if (theme) root.dataset.theme = theme;
  });

  document.addEventListener("DOMContentLoaded", () => {
    document.querySelector(".bar")?.append(searchBox(), themeSwitch());
    document.querySelectorAll("#source, .prose pre:not(.plain)").forEach(addCopyButton);
    // A table that scrolls must be reachable by keyboard.
    document.querySelectorAll(".prose table").forEach((table) => table.setAttribute("tabindex", "0"));
    // The style sheet shows the contents on a wide screen; this tells assistive technology, and older browsers.
    if (matchMedia("(width >= 56rem)").matches) document.querySelector(".side details")?.setAttribute("open", "");
    addFeatureFilter();
    document.getElementById("source")?.addEventListener("click", ({ target }) => {
      if (target instanceof Element && /^L\d+$/.test(target.id)) location.replace(`#${target.id}`);
    });
  });
})();
