// The signature and first sentence that show beside a link to a class or a feature.

/** In milliseconds. A pointer that only crosses a link loads nothing. */
const PREVIEW_DELAY = 250;
/** The pixels that a preview keeps from the window's edge. */
const PREVIEW_MARGIN = 8;
const PREVIEW_ID = "el-preview";

/**
 * What a link may stand for, going by its URL.
 * @param {HTMLAnchorElement | SVGAElement} link
 * @returns {PreviewTarget | undefined}
 */
function previewTarget(link) {
  if (link.closest(".tabs, .results, #el-search") || link.matches(".d, .aside")) return undefined;
  const url = new URL(link.getAttribute("href") ?? "", location.href);
  const page = /^(.*?)(\.api)?\.html$/.exec(url.pathname.slice(siteRoot.pathname.length));
  if (!url.href.startsWith(siteRoot.href) || !page) return undefined;
  const [, stem, isContractPage] = page;
  if (url.hash.startsWith("#f-")) return { stem, anchor: url.hash.slice(1) };
  const hasClassName = /^[A-Z][A-Z0-9_]*\b/.test(link.textContent ?? "");
  const isClassLink = url.hash === "" && (isContractPage !== undefined || hasClassName);
  return isClassLink ? { stem } : undefined;
}

/**
 * Puts `box` below `link`, or above it where there is no room.
 * @param {HTMLElement} box
 * @param {Element} link
 */
function placeBeside(box, link) {
  const place = link.getBoundingClientRect();
  const rightmost = document.documentElement.clientWidth - box.offsetWidth - PREVIEW_MARGIN;
  const fitsBelow = place.bottom + box.offsetHeight + PREVIEW_MARGIN <= innerHeight;
  box.style.left = `${Math.max(PREVIEW_MARGIN, Math.min(place.left, rightmost))}px`;
  box.style.top = `${fitsBelow ? place.bottom : place.top - box.offsetHeight}px`;
}

function addPreviews() {
  /** The link that is pointed at or focused. @type {Element | undefined} */
  let current;
  /** @type {HTMLElement | undefined} */
  let box;

  function hide() {
    box?.remove();
    current?.removeAttribute("aria-describedby");
    box = undefined;
    current = undefined;
  }

  /**
   * @param {Element} link
   * @param {PreviewTarget} target
   */
  async function show(link, target) {
    if (current !== link) return;
    await loadScript(elSite.search);
    const preview = await elSearch.preview(target);
    if (!preview || current !== link || box) return;
    box = element("div", { id: PREVIEW_ID, role: "tooltip" }, element("code", {}, preview.code), " ", preview.summary);
    document.body.append(box);
    placeBeside(box, link);
    link.setAttribute("aria-describedby", PREVIEW_ID);
  }

  /** @param {Event} event */
  function attend({ target }) {
    if (!(target instanceof Element) || box?.contains(target)) return;
    const link = /** @type {HTMLAnchorElement | null} */ (target.closest("main a[href]"));
    if (link === current) return;
    hide();
    const previewed = link && previewTarget(link);
    if (!previewed) return;
    current = link;
    // The link works without its preview, so a failure to load one is passed over.
    setTimeout(() => show(link, previewed).catch(() => {}), PREVIEW_DELAY);
  }

  document.addEventListener("mouseover", attend);
  document.addEventListener("focusin", attend);
  document.addEventListener("focusout", ({ target }) => target === current && hide());
  document.addEventListener("keydown", ({ key }) => key === "Escape" && hide());
  document.addEventListener("scroll", () => box && current && placeBeside(box, current), { capture: true });
  addEventListener("hashchange", hide);
}
