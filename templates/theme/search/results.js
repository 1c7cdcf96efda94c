// One result as a link, for the search box and the page of results alike.

/**
 * @param {Entry} entry
 * @returns {string} from the site's root, unless it leads to another site
 */
function urlOf(entry) {
  if (entry.kind === "class") return `${entry.stem}.api.html`;
  if (entry.kind !== "feature") return entry.url;
  const { owner, origin } = entry;
  if (entry.flags & Flag.hasEntry) return `${owner.stem}.api.html#${featureAnchor(entry.name)}`;
  // What is exported and has no entry is a feature of ANY.
  if (!origin.project) return entry.webUrl ?? `${owner.stem}.api.html`;
  const isOnContractPage = entry.flags & Flag.isExported;
  return `${origin.stem}${isOnContractPage ? ".api" : ""}.html#${featureAnchor(entry.firstName)}`;
}

/**
 * @param {Entry} entry
 * @returns {string} its project, or the page that it is a part of
 */
function contextOf(entry) {
  if (entry.kind !== "class" && entry.kind !== "feature") return entry.context;
  const { name, stem, project } = entry.kind === "class" ? entry : entry.owner;
  const namesakes = classesByName.get(name.toLowerCase()) ?? [];
  const needsFolder = namesakes.some((other) => other.stem !== stem && other.project === project);
  const folder = decodeURIComponent(stem).split("/").slice(-3, -1).join("/");
  return needsFolder ? `${project?.name} · ${folder}` : (project?.name ?? "");
}

/**
 * @param {Entry} entry
 * @returns {HTMLElement[]}
 */
function badgesOf(entry) {
  const badges = [element("span", { class: "badge" }, isHidden(entry) ? "hidden feature" : entry.kind)];
  if (isObsolete(entry)) badges.push(element("span", { class: "badge obsolete" }, "obsolete"));
  return badges;
}

/**
 * @param {Entry} entry
 * @returns {Promise<{ signature: string, summary: string }>}
 */
async function describe(entry) {
  if (entry.kind === "class") {
    const details = await loadDetails(entry.stem);
    return { signature: "", summary: firstSentence(details?.description ?? "") };
  }
  if (entry.kind === "feature") {
    const { signature, summary } = await describeFeature(entry);
    return { signature: withSignature("", signature), summary };
  }
  return { signature: "", summary: entry.summary };
}

/**
 * The link shows at once, and gains its signature and summary when their file has loaded.
 * @param {Match} match
 * @returns {HTMLAnchorElement}
 */
function resultLink({ entry, excerpt }) {
  const isCode = entry.kind === "class" || entry.kind === "feature";
  const ownerName = entry.kind === "feature" ? `${entry.owner.name}.` : "";
  const name = element("span", { class: "name" }, ownerName, element("b", {}, entry.name));
  const title = element(isCode ? "code" : "span", {}, name);
  const summary = element("small", {}, withoutMarks(excerpt ?? ""));
  const context = element("span", { class: "path" }, contextOf(entry));
  const link = element("a", { class: "result", href: new URL(urlOf(entry), siteRoot).href }, title);
  const about = element("span", { class: "about" }, summary, " ", context);
  for (const part of [...badgesOf(entry), about]) link.append(" ", part);

  async function complete() {
    // The results of a half-typed query are gone by now, and load nothing.
    if (!link.isConnected) return;
    const description = await describe(entry);
    title.append(description.signature);
    if (excerpt === undefined) summary.textContent = description.summary;
  }
  // The link works without them, so a failure to load them is passed over.
  setTimeout(() => complete().catch(() => {}), TYPING_PAUSE);
  return link;
}
