/* exported follow */
/**
 * Shows the last build's error, and reloads the page after the next build.
 * @param {string} path
 * @param {string} generation
 * @param {string | null} error
 */
async function follow(path, generation, error) {
  if (error !== null) {
    const banner = document.createElement("pre");
    banner.id = "el-build-error";
    banner.setAttribute("role", "alert");
    banner.textContent = error;
    banner.style.cssText =
      "position:fixed;inset:auto 0 0;z-index:99;margin:0;padding:1em;white-space:pre-wrap;background:#8b1a1a;color:#fff";
    banner.title = "Click to hide";
    banner.addEventListener("click", () => banner.remove());
    document.body.append(banner);
  }
  // A browser opens few connections to one server, so a hidden tab must not hold one.
  let waiting = new AbortController();
  document.addEventListener("visibilitychange", () => waiting.abort());
  for (;;) {
    waiting = new AbortController();
    try {
      const response = document.hidden ? null : await fetch(`${path}?${generation}`, { signal: waiting.signal });
      if (response?.ok && (await response.text()) !== generation) return location.reload();
      if (response?.ok) continue;
    } catch {
      // The server has stopped, or the tab was hidden: ask again soon.
    }
    await new Promise((resolve) => setTimeout(resolve, 500));
  }
}
