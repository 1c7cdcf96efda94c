// Search over classes, features, projects and guides. Each file of the index calls `elSearch.add`.
"use strict";
/* exported elSearch */
var elSearch = (() => {
  const MOST_RESULTS = 50;
  /** How well a name matches, best first. */
  const Rank = { exact: 0, sameWords: 1, prefix: 2, wordStart: 3, inside: 4, allWords: 5, typo: 6, none: 9 };
  const KIND_ORDER = { class: 0, project: 1, guide: 2, feature: 3, section: 4, "hidden feature": 5 };

  /** Entries by name in `normal` form: thousands of classes have a `make`, and it is matched once. @type {Map<string, Entry[]>} */
  const byName = new Map();
  /** @type {Map<string, Entry[]>} */
  const classes = new Map();

  /**
   * @param {string} text
   * @returns {string} in lower case, with `_` between words
   */
  const normal = (text) => text.toLowerCase().replace(/[\s_-]+/g, "_");

  /**
   * @param {Map<string, Entry[]>} map
   * @param {string} key
   * @param {Entry} entry
   */
  function file(map, key, entry) {
    const entries = map.get(key);
    if (entries) entries.push(entry);
    else map.set(key, [entry]);
  }

  /** @param {Shard} shard */
  function add(shard) {
    for (const [kind, name, context, url] of shard.pages ?? []) file(byName, normal(name), { kind, name, context, url });
    for (const [name, stem, parents, exported, hidden] of shard.classes ?? []) {
      /** @type {Entry[]} */
      const features = [];
      /** @type {Entry} */
      const owner = { kind: "class", name, context: stem, url: stem, parents: parents.split(" "), features };
      for (const feature of exported.split(" ").filter(Boolean)) features.push({ kind: "feature", name: feature, context: stem, url: stem, owner });
      for (const feature of hidden.split(" ").filter(Boolean)) features.push({ kind: "hidden feature", name: feature, context: stem, url: stem, owner });
      for (const entry of [owner, ...features]) file(byName, entry.name.toLowerCase(), entry);
      file(classes, name.toLowerCase(), owner);
    }
  }

  /**
   * Whether one slip (a wrong, missing, extra or swapped letter) turns `query` into the text at `start` of `name`.
   * @param {string} name
   * @param {number} start
   * @param {string} query
   * @returns {boolean}
   */
  function isOneSlip(name, start, query) {
    let same = 0;
    while (same < query.length && name[start + same] === query[same]) same++;
    const at = start + same;
    const rest = query.slice(same + 1);
    const isSwap = name[at] === query[same + 1] && name[at + 1] === query[same] && name.startsWith(rest.slice(1), at + 2);
    return isSwap || name.startsWith(rest, at + 1) || name.startsWith(rest, at) || name.startsWith(query.slice(same), at + 1);
  }

  /**
   * @param {string} query in `normal` form
   * @param {boolean} forgives
   * @returns {(name: string) => number} a `Rank`
   */
  function ranker(query, forgives) {
    const words = query.split("_").filter(Boolean);
    const atWordStart = `_${query}`;
    return (name) => {
      const at = name.indexOf(query);
      if (at === 0) return name.length === query.length ? Rank.exact : Rank.prefix;
      if (at > 0) {
        if (name.endsWith(atWordStart) && words.length > 1) return Rank.sameWords;
        return name.includes(atWordStart) ? Rank.wordStart : Rank.inside;
      }
      if (words.length > 1 && words.every((word) => name.includes(word))) return Rank.allWords;
      if (!forgives || query.length < 4) return Rank.none;
      // One slip leaves the first letters of some word in place, or nearly so.
      for (let start = 0; start <= name.length - query.length + 1; start = name.indexOf("_", start) + 1 || Infinity) {
        if (isOneSlip(name, start, query)) return Rank.typo;
      }
      return Rank.none;
    };
  }

  /**
   * The best entries for a query. Typos are considered only when little else matches.
   * @param {Map<string, Entry[]>} names
   * @param {string} query
   * @returns {Entry[]}
   */
  function best(names, query) {
    /** @type {Entry[][][]} */
    let ranks = [];
    for (const forgives of [false, true]) {
      const rank = ranker(query, forgives);
      ranks = Array.from({ length: Rank.typo + 1 }, () => []);
      names.forEach((entries, name) => ranks[rank(name)]?.push(entries));
      if (ranks.some((matches) => matches.length > 0)) break;
    }
    /** @type {Entry[]} */
    const found = [];
    for (const matches of ranks) {
      if (found.length >= MOST_RESULTS) break;
      found.push(...leading(matches, MOST_RESULTS - found.length));
    }
    return found;
  }

  /**
   * The first entries by kind, then by length, without sorting what may be most of the index.
   * @param {Entry[][]} matches
   * @param {number} count
   * @returns {Entry[]}
   */
  function leading(matches, count) {
    /** @type {Entry[][]} */
    const buckets = [];
    for (const entries of matches) {
      for (const entry of entries) (buckets[KIND_ORDER[entry.kind] * 128 + Math.min(entry.name.length, 127)] ??= []).push(entry);
    }
    /** @param {Entry} entry */
    const label = (entry) => `${entry.name} ${entry.owner?.name ?? ""} ${entry.url}`;
    /** @type {Entry[]} */
    let found = [];
    for (const bucket of buckets) {
      if (bucket && found.length < count) found = found.concat(bucket.sort((a, b) => (label(a) < label(b) ? -1 : 1)));
    }
    return found.slice(0, count);
  }

  /**
   * The features of a class and of its ancestors; the nearest declaration of a name hides the others.
   * @param {Entry} owner
   * @returns {Map<string, Entry[]>}
   */
  function featuresOf(owner) {
    /** @type {Map<string, Entry[]>} */
    const features = new Map();
    const lineage = new Set([owner]);
    for (const { features: declared = [], parents = [] } of lineage) {
      for (const feature of declared) {
        if (!features.has(feature.name.toLowerCase())) features.set(feature.name.toLowerCase(), [feature]);
      }
      for (const parent of parents) classes.get(parent.toLowerCase())?.forEach((ancestor) => lineage.add(ancestor));
    }
    return features;
  }

  /**
   * @param {string} text
   * @returns {Entry[]}
   */
  function find(text) {
    const query = normal(text.replace(/[${}]/g, "").trim());
    const [className, feature, ...more] = query.split(".");
    if (!className) return [];
    const owners = feature === undefined || more.length > 0 ? [] : classes.get(className) ?? best(classes, className).slice(0, 5);
    const features = owners.flatMap((owner) => best(featuresOf(owner), feature ?? ""));
    return features.length > 0 ? [...new Set(features)].slice(0, MOST_RESULTS) : best(byName, query);
  }

  /**
   * @param {Entry} entry
   * @returns {string} from the site's root
   */
  function urlOf({ kind, name, url }) {
    if (kind === "class") return `${url}.html`;
    if (kind === "feature") return `${url}.api.html#f-${name.toLowerCase()}`;
    return kind === "hidden feature" ? `${url}.html#f-${name.toLowerCase()}` : url;
  }

  /** @param {SearchHost} host */
  async function start({ input, siteRoot, element, loadScript }) {
    const list = element("div", { id: "el-results", role: "listbox", "aria-label": "Results" });
    const status = element("p", { role: "status" }, "Loading the index…");
    const panel = element("div", { class: "results" }, list, status);
    for (const [name, value] of [["role", "combobox"], ["aria-controls", list.id], ["aria-autocomplete", "list"]]) {
      input.setAttribute(name, value);
    }
    let selected = 0;
    let isLoaded = false;
    let opensWhenLoaded = false;

    /** @param {boolean} isOpen */
    function setOpen(isOpen) {
      panel.hidden = !isOpen;
      input.setAttribute("aria-expanded", String(isOpen));
    }

    /** @param {number} index */
    function select(index) {
      list.children[selected]?.setAttribute("aria-selected", "false");
      selected = (index + list.children.length) % list.children.length || 0;
      const option = list.children[selected];
      option?.setAttribute("aria-selected", "true");
      if (option) input.setAttribute("aria-activedescendant", option.id);
      else input.removeAttribute("aria-activedescendant");
    }

    /**
     * @param {Entry} entry
     * @param {number} index
     * @returns {HTMLElement}
     */
    function option(entry, index) {
      const isCode = entry.kind === "class" || entry.owner !== undefined;
      const name = element(isCode ? "code" : "span", {}, entry.owner ? `${entry.owner.name}.` : "", element("b", {}, entry.name));
      const context = isCode ? decodeURIComponent(entry.context.replace(/\/?[^/]*$/, "")) : entry.context;
      const href = new URL(urlOf(entry), siteRoot).href;
      const attributes = { id: `el-result-${index}`, role: "option", href, tabindex: "-1" };
      return element("a", attributes, name, " ", element("span", { class: "badge" }, entry.kind), " ", element("span", { class: "path" }, context));
    }

    function update() {
      setOpen(input.value.trim() !== "");
      if (!isLoaded) return;
      const entries = find(input.value);
      list.replaceChildren(...entries.map(option));
      list.hidden = entries.length === 0;
      status.textContent = entries.length === 0 ? "Nothing has that name." : "";
      panel.scrollTop = 0;
      select(0);
    }

    function openSelected() {
      const link = list.children[selected];
      opensWhenLoaded = !isLoaded;
      if (link instanceof HTMLElement && !panel.hidden) link.click();
    }

    input.after(panel);
    input.addEventListener("input", update);
    input.addEventListener("focus", update);
    input.addEventListener("keydown", (event) => {
      if (event.key === "ArrowDown" || event.key === "ArrowUp") {
        event.preventDefault();
        select(selected + (event.key === "ArrowDown" ? 1 : -1));
        list.children[selected]?.scrollIntoView({ block: "nearest" });
      } else if (event.key === "Enter") {
        openSelected();
      } else if (event.key === "Escape" || event.key === "Tab") {
        setOpen(false);
      }
    });
    document.addEventListener("click", ({ target }) => target === input || setOpen(false));

    update();
    try {
      await Promise.all(elSite.shards.map(loadScript));
    } catch {
      status.textContent = "The search index did not load.";
      return;
    }
    isLoaded = true;
    update();
    if (opensWhenLoaded) openSelected();
  }

  return { add, start };
})();
