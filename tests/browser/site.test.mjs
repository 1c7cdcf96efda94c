// The sample's site in real Chromium. Run `cargo build` first.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { cpSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { tmpdir } from "node:os";
import { extname, join, resolve } from "node:path";
import { after, before, test } from "node:test";
import { pathToFileURL } from "node:url";
import axe from "axe-core";
import { launch } from "../../scripts/chromium.mjs";
import { serve } from "../../scripts/serve.mjs";

const BINARY = process.env.EL_EIFFEL ?? resolve(process.env.CARGO_TARGET_DIR ?? "target", "debug/el_eiffel");
const EVERY_KIND_OF_PAGE = [
  "index.html",
  "all-classes.html",
  "library/core.html",
  "library/core/containers/pile.html",
  "library/core/containers/pile.api.html",
  "library/text/receipt.api.html",
  "library/text/long.api.html",
  "guide/index.html",
  "guide/refunds.html",
];

const repo = mkdtempSync(join(tmpdir(), "el_eiffel-"));
const fromFiles = `${pathToFileURL(join(repo, "site"))}/`;
let browser, server, underSubPath;

before(async () => {
  cpSync("sample", repo, { recursive: true });
  const features = Array.from({ length: 40 }, (_, index) => `step_${index}_with_a_name_that_is_much_too_long_for_a_phone (price: MONEY): MONEY do end`);
  writeFileSync(join(repo, "library/text/long.e"), `class LONG inherit RECEIPT feature ${features.join(" ")} end`);
  writeFileSync(join(repo, "el_eiffel.yaml"), "name: A shop with quite a long name\nguides: [guide]\ngithub_url: https://example.org/shop");
  execFileSync(BINARY, ["publish", repo], { stdio: "pipe" });
  server = createServer((request, response) => {
    const type = { ".html": "text/html", ".css": "text/css", ".js": "text/javascript", ".svg": "image/svg+xml" };
    try {
      const body = readFileSync(join(repo, "site", request.url.match(/^\/docs\/v1\/(.*)/)[1]));
      response.writeHead(200, { "content-type": type[extname(request.url)] }).end(body);
    } catch {
      response.writeHead(404).end();
    }
  });
  await new Promise((listening) => server.listen(0, "127.0.0.1", listening));
  underSubPath = `http://127.0.0.1:${server.address().port}/docs/v1/`;
  browser = await launch();
});

after(async () => {
  await browser?.close();
  server?.close();
  rmSync(repo, { recursive: true });
});

/** Runs `use` on a new page, and fails on any console error or failed request. */
async function visit(options, use) {
  const context = await browser.newContext(options);
  const page = await context.newPage();
  const errors = [];
  page.on("console", (message) => message.type() === "error" && errors.push(message.text()));
  page.on("pageerror", (error) => errors.push(error.message));
  try {
    await use(page);
    assert.deepEqual(errors, []);
  } finally {
    await context.close();
  }
}

async function hits(page, query) {
  await page.locator(".search input").fill(query);
  await page.getByRole("option").first().waitFor();
  return page.locator("[role=option] > :first-child").allTextContents();
}

for (const [place, base] of [["file://", () => fromFiles], ["a sub-path", () => underSubPath]]) {
  test(`search by keyboard, from ${place}`, () =>
    visit({}, async (page) => {
      const loaded = [];
      page.on("request", (request) => loaded.push(request.url()));
      await page.goto(`${base()}library/core/math/money.html`);
      assert.deepEqual(loaded.filter((url) => url.includes("search")), [], "the index loads only when used");
      await page.keyboard.press("/");
      await page.keyboard.type("pile");
      await page.getByRole("option").first().waitFor();
      for (const key of ["ArrowDown", "ArrowDown", "ArrowDown", "ArrowUp", "Enter"]) await page.keyboard.press(key);
      await page.waitForURL(`${base()}library/core/containers/arrayed_pile.html`);
    }));
}

test("search matches inside names, takes CLASS.feature and forgives a typo", () =>
  visit({}, async (page) => {
    await page.goto(`${fromFiles}index.html`);
    assert.deepEqual(await hits(page, "pile"), ["PILE", "PILE_TESTS", "ARRAYED_PILE", "BOUNDED_PILE"]);
    assert.deepEqual(await hits(page, "bounded pile"), ["BOUNDED_PILE"]);
    assert.deepEqual(await hits(page, "bounded_pile.is_e"), ["PILE.is_empty"]);
    for (const slip of ["reciept", "recept", "receeipt", "raceipt"]) assert.equal((await hits(page, slip))[0], "RECEIPT");
    assert.deepEqual(await hits(page, "shop till"), ["A Shop Till"]);
    assert.deepEqual(await hits(page, "earlier price"), ["An earlier price"]);
    await page.keyboard.press("Enter");
    await page.waitForURL(/refunds\.html#an-earlier-price$/);
  }));

test("without JavaScript a reader gets from the front page to a contract and its source", () =>
  visit({ javaScriptEnabled: false }, async (page) => {
    await page.goto(`${underSubPath}index.html`);
    assert.equal(await page.locator("input, button").count(), 0);
    for (const name of ["Classes", "PILE", "Contract"]) await page.getByRole("link", { name, exact: true }).click();
    await page.locator(".side").getByRole("link", { name: "push" }).click();
    assert.match(await page.locator(":target").innerText(), /require\s+has_room: not is_full/);
    await page.locator(":target").getByRole("link", { name: "source" }).click();
    assert.equal(page.url(), `${underSubPath}library/core/containers/pile.html#f-push`);
  }));

test("no page scrolls sideways on a 360 px screen", () =>
  visit({ viewport: { width: 360, height: 740 } }, async (page) => {
    for (const path of EVERY_KIND_OF_PAGE) {
      await page.goto(underSubPath + path);
      await page.locator(".side summary").click();
      await hits(page, "step");
      assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 360, path);
    }
  }));

for (const colorScheme of ["light", "dark"]) {
  test(`axe finds no serious fault in ${colorScheme}`, () =>
    visit({ colorScheme }, async (page) => {
      for (const path of EVERY_KIND_OF_PAGE) {
        await page.goto(underSubPath + path);
        if (path === "index.html") await hits(page, "pile");
        await page.evaluate(axe.source);
        const { violations } = await page.evaluate(() => window.axe.run());
        const serious = violations.filter(({ impact }) => impact === "serious" || impact === "critical");
        assert.deepEqual(serious.map(({ id, nodes }) => `${path}: ${id}: ${nodes[0].html} ${nodes[0].failureSummary}`), []);
      }
    }));
}

test("the theme switch lasts, and the copy button copies just the source", () =>
  visit({ colorScheme: "light", permissions: ["clipboard-read", "clipboard-write"] }, async (page) => {
    const background = () => page.evaluate(() => getComputedStyle(document.body).backgroundColor);
    await page.goto(`${underSubPath}index.html`);
    assert.equal(await background(), "rgb(255, 255, 255)");
    await page.getByRole("button", { name: "theme" }).click();
    await page.goto(`${underSubPath}library/text/receipt.html`);
    assert.equal(await background(), "rgb(21, 24, 29)");
    await page.getByRole("button", { name: "Copy" }).click();
    await page.getByRole("button", { name: "Copied" }).waitFor();
    assert.equal(await page.evaluate(() => navigator.clipboard.readText()), readFileSync(join(repo, "library/text/receipt.e"), "utf8"));
  }));

test("the filter finds an inherited feature on a long contract page", () =>
  visit({}, async (page) => {
    await page.goto(`${fromFiles}library/text/long.api.html`);
    await page.locator(".filter").fill("cancel");
    assert.deepEqual(await page.locator(".feature:visible, .inherited li:visible").allInnerTexts(), ["cancel_last was pop"]);
  }));

test("serve reloads the page after an edit, and shows a failed build", async () => {
  const preview = await serve(BINARY, [repo, "--output", join(repo, "preview")]);
  const edit = (path, old, replacement) => writeFileSync(join(repo, path), readFileSync(join(repo, path), "utf8").replace(old, replacement));
  try {
    await visit({}, async (page) => {
      await page.goto(`${preview.url}library/text/receipt.html`);
      edit("library/text/receipt.e", "one sale", "one purchase");
      await page.getByText("The prices of one purchase").first().waitFor();
      edit("el_eiffel.yaml", "guides:", "guids:");
      assert.match(await page.getByRole("alert").innerText(), /did you mean `guides`/);
      edit("el_eiffel.yaml", "guids:", "guides:");
      await page.getByRole("alert").waitFor({ state: "detached" });
    });
  } finally {
    preview.stop();
  }
});
