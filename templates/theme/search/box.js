// The list of results that drops from the search box.

const MOST_RESULTS_IN_BOX = 20;

/** @param {HTMLInputElement} input */
function startBox(input) {
  const list = element("div", { id: "el-results", role: "listbox", "aria-label": "Results" });
  const status = element("p", { role: "status" });
  const allResults = element("a", { class: "all" }, "All results");
  const panel = element("div", { class: "results" }, list, status, allResults);
  let selected = 0;
  /** Whether Enter was pressed before there was a result to open. */
  let isAwaited = false;
  let isPending = true;
  const ask = answerer(MOST_RESULTS_IN_BOX, show);

  /** @param {boolean} isOpen */
  function setOpen(isOpen) {
    panel.hidden = !isOpen;
    input.setAttribute("aria-expanded", String(isOpen));
  }

  /** @param {number} index */
  function select(index) {
    const count = list.children.length;
    list.children[selected]?.setAttribute("aria-selected", "false");
    selected = count === 0 ? 0 : (index + count) % count;
    const option = list.children[selected];
    option?.setAttribute("aria-selected", "true");
    if (option) input.setAttribute("aria-activedescendant", option.id);
    else input.removeAttribute("aria-activedescendant");
  }

  /** @param {Answer} answer */
  function show(answer) {
    const chosen = selected > 0 ? list.children[selected]?.getAttribute("href") : undefined;
    const options = answer.matches.map(resultLink);
    for (const [index, option] of options.entries()) {
      option.id = `el-result-${index}`;
      option.role = "option";
      option.tabIndex = -1;
    }
    list.replaceChildren(...options);
    list.hidden = options.length === 0;
    allResults.hidden = options.length === 0;
    status.textContent = remarkOn(answer);
    isPending = answer.state === "pending";
    list.ariaBusy = String(isPending);
    // Words arrive after names, and must not move a choice that has been made.
    select(Math.max(0, options.findIndex((option) => option.getAttribute("href") === chosen)));
    if (isAwaited) openSelected();
  }

  function update() {
    const query = input.value.trim();
    setOpen(query !== "");
    allResults.href = new URL(`${elIndex.page}?${new URLSearchParams({ q: query })}`, siteRoot).href;
    isAwaited = false;
    panel.scrollTop = 0;
    select(0);
    ask(query);
  }

  function openSelected() {
    const link = list.children[selected];
    isAwaited = isPending && !link;
    if (link instanceof HTMLElement && !panel.hidden) link.click();
  }

  input.role = "combobox";
  input.setAttribute("aria-controls", list.id);
  input.setAttribute("aria-autocomplete", "list");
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
    } else if (event.key === "Escape") {
      setOpen(false);
    }
  });
  panel.addEventListener("click", () => history.replaceState({ query: input.value }, ""));
  document.addEventListener("click", ({ target }) => target === input || setOpen(false));
  document.addEventListener("focusin", ({ target }) => {
    if (target instanceof Node && target !== input && !panel.contains(target)) setOpen(false);
  });
  update();
}
