// What the pages of a class load on demand, and what they keep without JavaScript.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { sampleSite, seriousFaults } from "./harness.mjs";

/** Its name must be encoded in a URL. */
const FOLDER = "library/text/tôle ware";
const numbers = (count) => Array.from({ length: count }, (_, index) => 10 + index);
const each = (count, textOf) => numbers(count).map(textOf).join("\n");

const classes = [
  `note description: "Holds things." deferred class TIN [G] feature -- Access
    put, add (v: G)
        -- Add \`v'.
      require room: not is_full; typed: attached {G} v do ensure plain: "<img src=x>" /= Void end
    is_full: BOOLEAN
    seal deferred end
    label (text: STRING): STRING do end
  feature -- Ribs
    ${each(30, (it) => `rib_${it} require loose_${it}: not is_full do end`)}
  feature {BEAN}
    ${each(9, (it) => `rivet_${it} do end`)}
  end`,
  "class BEAN end",
  "class CAN inherit TIN [BEAN] rename put as fill, is_full as is_packed, rivet_10 as stud end feature seal do end end",
  "deferred class DRUM [G] inherit TIN [G] end",
  "deferred class LID feature close, shut deferred end end",
  "class CAP inherit LID feature close, shut do end end",
  "class WORDS inherit ARRAYED_LIST [STRING] end",
  'class COOK feature test_add note testing: "covers/{TIN}.put" do end; stir (tin: TIN [STRING]) do\ntin.add ("<img src=x>")\nend end',
  ...numbers(9).map((it) => `class SHOP_${it} inherit CAN feature sell (tin: TIN [BEAN]) do\ntin.put (Void)\nend end`),
];
const pathOf = (text) => `${FOLDER}/${/class (\w+)/.exec(text)[1].toLowerCase()}.e`;
const buyers = numbers(6).map((it) => [`example/till/source/buyer_${it}.e`, `class BUYER_${it} feature bean: BEAN end`]);
const site = sampleSite(Object.fromEntries([...classes.map((text) => [pathOf(text), text]), ...buyers]));
const { visit } = site;

const urlOf = (path, base = site.fromFiles) => new URL(`${FOLDER}/${path}`, base).href;
const textOf = async (locator) => (await locator.innerText()).replace(/\s+/g, " ").trim();
const hrefOf = (place, name) => place.getByRole("link", { name, exact: true }).first().evaluate((it) => new URL(it.getAttribute("href"), location.href).href);

/** Opens the `<details>` with this summary, and returns it once it has a link. */
async function open(page, summary) {
  const details = page.locator(".content details", { has: page.locator("summary", { hasText: summary }) });
  await details.locator("summary").click();
  await details.locator("a").first().waitFor();
  return details;
}

for (const [place, base] of [["file://", () => site.fromFiles], ["a sub-path", () => site.underSubPath]]) {
  test(`the line of counts opens by keyboard to the uses of all synonyms, from ${place}`, () =>
    visit({}, async (page) => {
      await page.goto(urlOf("tin.api.html", base()));
      const uses = page.locator("#f-put .uses");
      assert.equal(await textOf(uses), "2 examples · 1 test · 10 callers");
      await uses.locator("summary").press("Enter");
      assert.match(await textOf(uses.locator("dl")), /^Examples tin\.add \("<img src=x>"\) in COOK\.stir .* Tested by COOK: test_add Called by COOK: stir SHOP_10: sell .* SHOP_18: sell$/);
      assert.equal(await hrefOf(uses, "stir"), urlOf("cook.html#f-stir", base()));
      const seal = await open(page, "1 implementer");
      assert.equal(await hrefOf(seal, "CAN"), urlOf("can.api.html#f-seal", base()));
    }));

  test(`a one-liner opens to its contract in this class's terms, from ${place}`, () =>
    visit({}, async (page) => {
      await page.goto(urlOf("can.api.html", base()));
      const fill = page.locator(".brief", { has: page.getByRole("link", { name: "fill", exact: true }) });
      await fill.getByRole("button", { name: "require", expanded: false }).press("Enter");
      await fill.locator(".assertion").first().waitFor();
      const contract = 'require from TIN room: not is_packed; typed: attached {BEAN} v ensure from TIN plain: "<img src=x>" /= Void';
      assert.equal(await textOf(fill.locator(".contract")), contract);
      assert.equal(await hrefOf(fill.locator(".contract"), "BEAN"), urlOf("bean.api.html", base()));
      await fill.getByRole("button", { expanded: true }).click();
      assert.equal(await fill.locator(".contract").count(), 0);
      assert.equal(await page.locator("#f-label button").count(), 0);
    }));
}

test("each one-liner of a group has its own link, and a link to it opens its contract", () =>
  visit({}, async (page) => {
    for (const [heir, query] of [["can", "is_packed"], ["drum", "is_full"]]) {
      await page.goto(urlOf(`${heir}.api.html#f-rib_25`));
      const rib = page.locator(".briefs > #f-rib_25");
      assert.equal(await textOf(rib.locator(".assertion")), `loose_25: not ${query}`);
      assert.equal(await hrefOf(rib, query), urlOf(`${heir}.api.html#f-${query}`));
      assert.equal(await hrefOf(rib, "rib_25"), urlOf("tin.api.html#f-rib_25"));
    }
  }));

test("a one-liner from a built-in library leads to the library's documentation", () =>
  visit({}, async (page) => {
    await page.goto(urlOf("words.api.html#f-last"));
    const last = page.locator("#f-last");
    assert.match(await hrefOf(last, "the library’s documentation"), /^https:.*arrayed_list_flatshort\.html#f_last$/);
    assert.match(await textOf(last), /Its contract was not read/);
  }));

test("long relations, a long hidden list and the neighbours come on demand", () =>
  visit({}, async (page) => {
    const requested = [];
    page.on("request", (request) => requested.push(request.url()));
    await page.goto(urlOf("tin.api.html"));
    assert.equal(await hrefOf(page.locator(".side"), "DRUM"), urlOf("drum.api.html"));
    assert.equal(requested.some((url) => url.endsWith("relations.js")), false);
    const descendants = await open(page, "Descendants (11)");
    assert.deepEqual(await descendants.locator("text").allTextContents(), ["TIN*", "CAN", ...numbers(9).map((it) => `SHOP_${it}`), "DRUM*"]);
    const clients = await open(page, /^Clients/);
    assert.equal(await textOf(clients), `Clients (10) COOK ${numbers(9).map((it) => `SHOP_${it}`).join(" ")}`);
    assert.equal(await hrefOf(clients, "COOK"), urlOf("cook.api.html"));

    await page.goto(urlOf("can.api.html"));
    const hidden = await open(page, "Hidden, but callable (9)");
    assert.match(await textOf(hidden), /Exported to BEAN TIN: rivet_11, .*, stud$/);
    assert.equal(await hrefOf(hidden, "stud"), urlOf("tin.html#f-rivet_10"));
  }));

test("many client examples are folded", () =>
  visit({}, async (page) => {
    await page.goto(urlOf("bean.api.html"));
    assert.equal(await page.getByRole("link", { name: "BUYER_10" }).count(), 0);
    assert.match(await textOf(await open(page, "Client examples")), /^Client examples BUYER_10, .* BUYER_15$/);
  }));

test("the page of callers and the tests on a source page are filled", () =>
  visit({}, async (page) => {
    await page.goto(urlOf("tin.calls.html#f-put"));
    assert.equal(await hrefOf(page.locator(".content"), "sell"), urlOf("shop_10.html#f-sell"));
    assert.equal(await textOf(page.locator("#f-put")), "put (9)");
    await page.goto(urlOf("tin.html"));
    assert.equal(await textOf(await open(page, "Tested by")), "Tested by put COOK: test_add");
  }));

test("every mention of a library's class in a source is a link", () =>
  visit({}, async (page) => {
    await page.goto(urlOf("tin.html"));
    assert.equal(await page.locator('#source a[href*="string_8"]', { hasText: "STRING" }).count(), 2);
  }));

test("a file of data that does not load gets a message, and is asked for again", () =>
  visit({ expectedErrors: /Failed to load resource/ }, async (page) => {
    await page.route("**/theme/uses-*.js", (route) => route.abort());
    await page.goto(urlOf("can.api.html", site.underSubPath));
    await page.getByText("The callers, tests and long lists of this class did not load.").waitFor();
    const rib = page.locator("#f-rib_10");
    await rib.getByRole("button").click();
    await rib.getByText("This did not load.").waitFor();
    await page.unrouteAll();
    await rib.getByRole("button").click({ clickCount: 2 });
    await rib.getByText("loose_10").waitFor();

    await page.route("**/theme/relations.js", (route) => route.abort());
    await page.goto(urlOf("tin.api.html", site.underSubPath));
    await page.getByText("Clients (10)").click();
    await page.getByText("This did not load.").waitFor();
    await page.unrouteAll();
    await page.getByText("Clients (10)").click();
    await open(page, "Clients (10)");
  }));

test("without JavaScript every description, signature, contract and source text is there, and linked", () =>
  visit({ javaScriptEnabled: false }, async (page) => {
    await page.goto(urlOf("can.api.html"));
    assert.match(await textOf(page.locator("#f-fill, .brief:has(#f-fill)")), /\(v: BEAN\) require .*Add v\.$/);
    assert.equal(await textOf(page.locator("#f-rib_25")), "rib_25 require");
    assert.equal(await page.getByText("Long lists need JavaScript.").isVisible(), true);
    await page.locator(".briefs", { has: page.locator("#f-rib_25") }).getByRole("link", { name: "TIN" }).click();
    assert.equal(page.url(), urlOf("tin.api.html#f-rib_10"));
    const contracts = await textOf(page.locator(".content"));
    assert.match(contracts, /Holds things\..*put, add \(v: G\) source Add v\. require room: not is_full/);
    for (const number of numbers(30)) assert.match(contracts, new RegExp(`rib_${number} source require loose_${number}: not is_full`));
    await page.locator("#f-rib_25").getByRole("link", { name: "is_full" }).click();
    await page.locator(":target").getByRole("link", { name: "source" }).click();
    assert.equal(page.url(), urlOf("tin.html#f-is_full"));
    assert.equal(await page.locator("#source").textContent(), readFileSync(join(site.repo, FOLDER, "tin.e"), "utf8"));
  }));

for (const [colorScheme, width] of [["light", 1280], ["dark", 360]]) {
  test(`with everything open, axe finds no serious fault and nothing overflows, in ${colorScheme} at ${width} px`, () =>
    visit({ colorScheme, viewport: { width, height: 740 } }, async (page) => {
      for (const path of ["tin.api.html#f-add", "can.api.html#f-rib_10", "tin.calls.html"]) {
        await page.goto(urlOf(path, site.underSubPath));
        await page.locator(".side .folder, .by-class").first().waitFor({ state: "attached" });
        await page.locator(".content details").evaluateAll((all) => all.forEach((details) => (details.open = true)));
        await page.waitForFunction(() => !document.querySelector(".content details > div:empty, .contract:empty"));
        assert.deepEqual(await seriousFaults(page), [], path);
        assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), width, path);
      }
    }));
}

test("a class that implements two synonyms counts once", () =>
  visit({}, async (page) => {
    await page.goto(urlOf("lid.api.html"));
    const implementers = await open(page, "1 implementer");
    assert.equal(await textOf(implementers.locator("dl")), "Implemented by CAP");
  }));
