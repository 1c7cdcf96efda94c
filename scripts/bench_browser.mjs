// Measures search and live preview on a repository, in Chromium.
// Usage: node scripts/bench_browser.mjs EL_EIFFEL_BINARY INPUT ROOT
// ROOT is copied, so the edits touch no original. INPUT starts at ROOT.
import { appendFileSync, cpSync, mkdtempSync, readFileSync, rmSync, statSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { launch } from "./chromium.mjs";
import { serve } from "./serve.mjs";

const [binary, input, original] = process.argv.slice(2);
if (!original) throw new Error("usage: node scripts/bench_browser.mjs EL_EIFFEL_BINARY INPUT ROOT");
const scratch = mkdtempSync(join(tmpdir(), "el_eiffel-"));
const [root, site] = [join(scratch, "root"), join(scratch, "site")];
cpSync(original, root, { recursive: true });
const server = await serve(binary, [join(root, input), "--root", root, "--output", site, "--builtin-theme"]);
const browser = await launch();

/**
 * @param {number[]} times
 * @returns {string}
 */
function spread(times) {
  const at = (/** @type {number} */ share) => times.sort((a, b) => a - b)[Math.floor((times.length - 1) * share)].toFixed(0);
  return `median ${at(0.5)} ms, 99th percentile ${at(0.99)} ms, slowest ${at(1)} ms`;
}

try {
  const page = await browser.newPage();
  await page.goto(`${server.url}all-classes.html`);
  const classes = await page.$$eval(".names a", (links) => links.map((it) => [it.textContent ?? "", it.getAttribute("href") ?? ""]));
  let seed = 1985;
  const sample = Array.from({ length: 200 }, () => classes[(seed = (seed * 48271) % 2147483647) % classes.length]);

  await page.goto(server.url);
  await page.getByRole("searchbox").fill(sample[0][0]);
  await page.getByRole("option").first().waitFor();
  // Each name is typed a letter at a time, and each keystroke is timed until its results are laid out.
  const { firstHits, times } = await page.evaluate((names) => {
    const box = /** @type {HTMLInputElement} */ (document.querySelector(".search input"));
    const times = [];
    let firstHits = 0;
    for (const name of names) {
      for (let length = 1; length <= name.length; length++) {
        const started = performance.now();
        box.value = name.slice(0, length);
        box.dispatchEvent(new Event("input"));
        document.querySelector(".results")?.getBoundingClientRect();
        times.push(performance.now() - started);
      }
      firstHits += Number(document.querySelector("[role=option] code")?.textContent === name);
    }
    return { firstHits, times };
  }, sample.map(([name]) => name));
  console.log(`first hit for its own name: ${firstHits} of ${sample.length} classes`);
  console.log(`${times.length} keystrokes: ${spread(times)}`);
  const bytes = ["style.css", "site.js"].reduce((sum, name) => sum + statSync(join(site, "theme", name)).size, 0);
  console.log(`CSS and script before search is used: ${(bytes / 1000).toFixed(1)} kB`);

  const reloads = [];
  for (const [round, [, href]] of sample.slice(0, 7).entries()) {
    const source = join(root, decodeURIComponent(href).replace(/\.html$/, ".e"));
    await page.goto(server.url + href);
    const started = performance.now();
    appendFileSync(source, `${readFileSync(source, "latin1").endsWith("\n") ? "" : "\n"}-- edit number ${round}\n`);
    await page.waitForFunction((text) => document.body?.textContent?.includes(text), `edit number ${round}`);
    reloads.push(performance.now() - started);
  }
  console.log(`from saving a class to its page showing the edit: ${spread(reloads)}`);
} finally {
  server.stop();
  await browser.close();
  rmSync(scratch, { recursive: true });
}
