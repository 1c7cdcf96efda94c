// A site that the debug build publishes, and real Chromium to read it. Run `cargo build` first.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { cpSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { tmpdir } from "node:os";
import { dirname, extname, join, resolve } from "node:path";
import { after, before } from "node:test";
import { pathToFileURL } from "node:url";
import axe from "axe-core";
import { launch } from "../../scripts/chromium.mjs";

export const BINARY = process.env.EL_EIFFEL ?? resolve(process.env.CARGO_TARGET_DIR ?? "target", "debug/el_eiffel");
const CONTENT_TYPES = { ".html": "text/html", ".css": "text/css", ".js": "text/javascript", ".svg": "image/svg+xml" };

/** Publishes the sample and the manual, with `files` added, for the tests of one file. */
export function sampleSite(files) {
  const repo = mkdtempSync(join(tmpdir(), "el_eiffel-"));
  const site = { repo, fromFiles: `${pathToFileURL(join(repo, "site"))}/`, underSubPath: "", visit };
  let browser;
  const server = createServer((request, response) => {
    try {
      const path = request.url.match(/^\/docs\/v1\/([^?]*)/)[1];
      const body = readFileSync(join(repo, "site", decodeURIComponent(path)));
      response.writeHead(200, { "content-type": CONTENT_TYPES[extname(path)] }).end(body);
    } catch {
      response.writeHead(404).end();
    }
  });

  before(async () => {
    cpSync("sample", repo, { recursive: true });
    cpSync("docs", join(repo, "docs"), { recursive: true });
    for (const [path, text] of Object.entries(files)) {
      mkdirSync(dirname(join(repo, path)), { recursive: true });
      writeFileSync(join(repo, path), text);
    }
    execFileSync(BINARY, ["publish", "--no-sync", repo], { stdio: "pipe" });
    await new Promise((listening) => server.listen(0, "127.0.0.1", listening));
    site.underSubPath = `http://127.0.0.1:${server.address().port}/docs/v1/`;
    browser = await launch();
  });

  after(async () => {
    await browser?.close();
    server.close();
    rmSync(repo, { recursive: true });
  });

  /** Runs `use` on a new page, and fails on any console error or failed request but the `expectedErrors`. */
  async function visit({ expectedErrors, ...options }, use) {
    const context = await browser.newContext(options);
    const page = await context.newPage();
    const errors = [];
    page.on("console", (message) => message.type() === "error" && errors.push(message.text()));
    page.on("pageerror", (error) => errors.push(error.message));
    try {
      await use(page);
      assert.deepEqual(errors.filter((error) => !expectedErrors?.test(error)), []);
    } finally {
      await context.close();
    }
  }

  return site;
}

/** The names of the results in the search box, once they are all there. */
export async function hits(page, query) {
  await page.locator(".search input").fill(query);
  await page.locator("#el-results[aria-busy=false]").waitFor({ state: "attached" });
  return page.locator("[role=option] .name").allTextContents();
}

/** The files of the search index that the page asks for from now on. */
export function indexRequests(page) {
  const names = [];
  page.on("request", (request) => request.url().includes("/search/") && names.push(request.url().split("/").pop()));
  return names;
}

/** What axe finds seriously wrong with the page as it stands. */
export async function seriousFaults(page) {
  await page.evaluate(axe.source);
  const { violations } = await page.evaluate(() => window.axe.run());
  const serious = violations.filter(({ impact }) => impact === "serious" || impact === "critical");
  return serious.map(({ id, nodes }) => `${id}: ${nodes[0].html} ${nodes[0].failureSummary}`);
}
