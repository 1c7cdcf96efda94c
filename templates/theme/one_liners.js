// The one-line entries of inherited features: their links, and the contracts that they open to.

/**
 * A group has one link, to its first feature. The anchors of the others differ only in the name.
 * @param {Element} group
 */
function linkGroup(group) {
  const entries = group.querySelectorAll(":scope > p");
  const nameInAnchor = (/** @type {Element} */ entry) => entry.id.slice("f-".length);
  const firstHref = group.querySelector("a")?.getAttribute("href");
  const hrefStart = firstHref?.slice(0, -nameInAnchor(entries[0]).length);
  for (const entry of entries) {
    entry.classList.add("brief");
    const name = entry.firstChild;
    if (!(name instanceof Text) || !hrefStart) continue;
    name.splitText(nameInAnchor(entry).length);
    entry.prepend(element("a", { href: hrefStart + nameInAnchor(entry) }, name));
  }
}

/**
 * @param {Element} entry
 * @returns {Promise<Node>} its contract in the terms of this page's class
 */
async function contractOf(entry) {
  const { href, hash } = /** @type {HTMLAnchorElement} */ (entry.querySelector("a"));
  if (entry.closest("[data-unread]")) {
    return element("p", { class: "unread" }, "Its contract was not read. See ", element("a", { href }, "the library’s documentation"), ".");
  }
  // The class has a contract of its own only where that reads otherwise than at the feature's home.
  for (const [page, anchor] of [[location.href, entry.id], [href, hash.slice(1)]]) {
    const { contracts, texts } = await loadUses(page);
    const found = contracts.find(([name]) => featureAnchor(name) === anchor);
    if (found) return fragmentOf(texts[found[1]]);
  }
  throw new Error(`no contract for ${entry.id}`);
}

/**
 * @param {Element} entry
 * @param {Element} button
 */
async function toggleContract(entry, button) {
  const wasOpen = button.getAttribute("aria-expanded") === "true";
  button.setAttribute("aria-expanded", String(!wasOpen));
  entry.querySelector(".contract")?.remove();
  if (wasOpen) return;
  const contract = element("div", { class: "contract" });
  entry.insertBefore(contract, entry.querySelector(".uses"));
  contract.append(await contractOf(entry).catch(failureNote));
}

function addOneLiners() {
  document.querySelectorAll(".briefs").forEach(linkGroup);
  for (const mark of document.querySelectorAll(".brief > b")) {
    const entry = /** @type {Element} */ (mark.parentElement);
    const word = mark.textContent ?? "";
    const button = element("button", { type: "button", class: word, title: "Show or hide the contract", "aria-expanded": "false" }, word);
    button.addEventListener("click", () => toggleContract(entry, button));
    mark.replaceWith(button);
  }
}

/** Whoever follows a link to one feature wants its contract. */
function openTarget() {
  const button = document.getElementById(location.hash.slice(1))?.closest(".brief")?.querySelector("[aria-expanded=false]");
  if (button instanceof HTMLElement) button.click();
}
