// Completes a page of a class as soon as it is shown, mostly from its file of uses.

/** What only the pages of a class have, and only if they leave something to that file. */
const PLACES_OF_USES = ".feature, .brief, #el-neighbours, #el-long, #el-tests, [data-callers]";

/** More client examples than this would push the first contract out of view. */
const MOST_UNFOLDED_EXAMPLES = 5;

function foldClientExamples() {
  const examples = document.getElementById("el-users");
  if (!examples || examples.children.length <= MOST_UNFOLDED_EXAMPLES) return;
  const details = element("details", { class: "uses" }, element("summary", {}, "Client examples"));
  examples.firstChild?.remove();
  examples.replaceWith(details);
  details.append(examples);
}

/** @param {ClassUses} uses */
function addNeighbours({ class: own, near, cut, obsolete, classes }) {
  const place = document.getElementById("el-neighbours");
  if (!place || near.length < 2) return;
  const list = element("ul", { class: "names" });
  for (const number of near) {
    const item = element("li", {}, number === own ? element("b", {}, classes[own].name) : classLink(classes[number]));
    item.classList.toggle("obsolete", obsolete.includes(number));
    list.append(item);
  }
  const project = document.querySelector(".crumbs a:last-child")?.getAttribute("href");
  if (cut && project) list.append(element("li", {}, element("a", { href: project }, "… and more")));
  const folder = decodeURIComponent(classes[own].stem?.split("/").at(-2) ?? "this folder");
  place.replaceWith(element("p", { class: "folder" }, `In ${folder}`), list);
}

function admitMissingUses() {
  const note = "The callers, tests and long lists of this class did not load. Reload the page to try again.";
  document.querySelector(".content")?.prepend(element("p", { class: "callout", role: "status" }, note));
  document.getElementById("el-long")?.replaceWith(element("p", { class: "unread" }, "Its clients and long lists did not load."));
}

async function addUses() {
  if (!document.querySelector(PLACES_OF_USES)) return;
  const uses = await loadUses(location.href).catch(() => undefined);
  // What is added above a link's target must not push it out of view.
  const target = document.querySelector(":target");
  const topBefore = target?.getBoundingClientRect().top ?? 0;
  if (uses) {
    for (const add of [addUsesToEntries, addTests, addCallersPage, addNeighbours, addRelations]) add(uses);
  } else {
    admitMissingUses();
  }
  if (target) scrollBy(0, target.getBoundingClientRect().top - topBefore);
}
