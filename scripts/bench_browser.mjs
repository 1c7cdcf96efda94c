// Measures search and live preview on a repository, in Chromium.
// Usage: node scripts/bench_browser.mjs EL_EIFFEL_BINARY INPUT ROOT
// ROOT is copied, so the edits touch no original. INPUT starts at ROOT.
import { execFileSync } from "node:child_process";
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
// A variable that still led to the original would have every library read a second time from there.
for (const [name, value] of Object.entries(process.env)) {
  if (value === original) process.env[name] = root;
}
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

let seed = 1985;

/**
 * @template Item
 * @param {Item[]} items
 * @param {number} count
 * @returns {Item[]} the same ones in every run
 */
function pick(items, count) {
  return Array.from({ length: count }, () => {
    seed = (seed * 48271) % 2147483647;
    return items[seed % items.length];
  });
}

/**
 * @typedef {{ name: string, written_in: string, exported: boolean }} Feature
 * @typedef {{ name: string, url: string, features: Feature[] }} Class
 */

/**
 * @param {Class[]} classes
 * @returns {string[]} 200 exported features as `CLASS.feature`: half are inherited, and 20 of those renamed
 */
function pickFeatures(classes) {
  const names = new Map(classes.map((it) => [it.name, new Set(it.features.map(({ name }) => name))]));
  /** @type {Record<"own" | "inherited" | "renamed", string[]>} */
  const kinds = { own: [], inherited: [], renamed: [] };
  for (const owner of classes) {
    for (const { name, written_in: origin } of owner.features.filter((it) => it.exported && it.written_in !== "ANY")) {
      const isRenamed = names.get(origin)?.has(name) === false;
      const ofKind = origin === owner.name ? kinds.own : kinds[isRenamed ? "renamed" : "inherited"];
      ofKind.push(`${owner.name}.${name}`);
    }
  }
  return [...pick(kinds.own, 100), ...pick(kinds.inherited, 80), ...pick(kinds.renamed, 20)];
}

/**
 * Runs in the page. Each query is typed a letter at a time, and each keystroke is timed until its results are laid out.
 * @param {string[]} queries
 * @returns {Promise<{ misses: string[], times: number[] }>}
 */
async function typeAll(queries) {
  const box = /** @type {HTMLInputElement} */ (document.querySelector(".search input"));
  const times = [];
  const misses = [];
  for (const query of queries) {
    for (let length = 1; length <= query.length; length++) {
      const started = performance.now();
      box.value = query.slice(0, length);
      box.dispatchEvent(new Event("input"));
      document.querySelector(".results")?.getBoundingClientRect();
      times.push(performance.now() - started);
    }
    // `api` gives feature names in lower case, and a result has them as they are declared.
    const firstHit = document.querySelector("[role=option] .name")?.textContent;
    if (firstHit?.toLowerCase() !== query.toLowerCase()) misses.push(query);
    await new Promise((resolve) => setTimeout(resolve));
  }
  return { misses, times };
}

try {
  const json = execFileSync(binary, ["api", join(root, input), "--root", root], { maxBuffer: Infinity, stdio: "pipe" });
  /** @type {Class[]} */
  const classes = JSON.parse(json.toString()).classes;
  const sample = pick(classes, 200);
  const page = await browser.newPage();
  await page.goto(server.url);
  await page.getByRole("searchbox").fill(sample[0].name);
  await page.getByRole("option").first().waitFor();
  for (const [kind, queries] of Object.entries({ classes: sample.map(({ name }) => name), features: pickFeatures(classes) })) {
    const { misses, times } = await page.evaluate(typeAll, queries);
    console.log(`first hit for its own name: ${queries.length - misses.length} of ${queries.length} ${kind}`, ...misses);
    console.log(`${times.length} keystrokes: ${spread(times)}`);
  }

  const contractPages = classes.map(({ url }) => url.replace(/\.html$/, ".api.html"));
  const sizeOf = (/** @type {string} */ url) => statSync(join(site, decodeURIComponent(url))).size;
  const largest = contractPages.reduce((a, b) => (sizeOf(a) >= sizeOf(b) ? a : b));
  const loads = [];
  for (let round = 0; round < 5; round++) {
    await page.goto("about:blank");
    await page.goto(server.url + largest);
    loads.push(await page.evaluate(() => new Promise((painted) => requestAnimationFrame(() => painted(performance.now())))));
  }
  console.log(`the largest contract page, ${largest} of ${(sizeOf(largest) / 1000).toFixed(0)} kB: ${spread(loads)}`);
  const bytes = ["style.css", "site.js"].reduce((sum, name) => sum + statSync(join(site, "theme", name)).size, 0);
  console.log(`CSS and script before search is used: ${(bytes / 1000).toFixed(1)} kB`);

  const reloads = [];
  for (const [round, { url: href }] of sample.slice(0, 7).entries()) {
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
