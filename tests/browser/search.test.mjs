// Queries, and the questions that a reader must be able to answer in two clicks.
import assert from "node:assert/strict";
import { test } from "node:test";
import { hits, indexRequests, sampleSite } from "./harness.mjs";

const site = sampleSite({
  "library/text/coupon.e": `class COUPON feature
    settle do end
    worth (price: MONEY; day, month: INTEGER): like label -- What these discounts save in all libraries.
      do end
    label: STRING
    feature {NONE} stamp do end
    end`,
  "library/text/voucher.e": "class VOUCHER feature settle do end stamp do end use (v: VOUCHER) do v.settle end end",
  "example/till/source/demo.e": "class DEMO feature settle do end run do settle end again do settle end end",
  "library/receipts.pecf": `pyxis-doc:
\tversion = 1.0; encoding = "UTF-8"
system:
\tname = receipts; library_target = receipts
\ttarget:
\t\tname = receipts
\t\troot:
\t\t\tall_classes = true
\t\tmapping:
\t\t\told_name = BILL; new_name = RECEIPT
\t\tlibrary:
\t\t\tname = core; location = "core.ecf"
\t\tcluster:
\t\t\tname = text; location = "text"
`,
  "el_eiffel.yaml": "guides: [guide, docs]",
});
const { fromFiles, visit } = site;

const onFrontPage = (use, options = {}) =>
  visit(options, async (page) => {
    await page.goto(`${fromFiles}index.html`);
    await use(page);
  });

async function openFirstHit(page, query) {
  await hits(page, query);
  await page.getByRole("option").first().click();
  await page.waitForURL((url) => !url.pathname.endsWith("site/index.html"));
}

for (const [place, base] of [["file://", () => fromFiles], ["a sub-path", () => site.underSubPath]]) {
  test(`search by keyboard, from ${place}`, () =>
    visit({}, async (page) => {
      await page.goto(`${base()}library/core/math/money.html`);
      await page.keyboard.press("/");
      await page.keyboard.type("pile");
      await page.getByRole("option").first().waitFor();
      for (const key of ["ArrowDown", "ArrowDown", "ArrowUp", "Enter"]) await page.keyboard.press(key);
      await page.waitForURL(`${base()}library/core/containers/arrayed_pile.api.html`);
      await page.goBack();
      assert.equal(await page.locator(".search input").inputValue(), "pile");
    }));

  test(`the page of results can be linked to, and Back keeps its query, from ${place}`, () =>
    visit({}, async (page) => {
      await page.goto(`${base()}search.html?q=RECEIPT.total`);
      await page.locator("main li").getByText("The sum of all prices.").waitFor();
      await page.locator(".search input").fill("-> BOOLEAN");
      await page.locator("main li a", { hasText: "PILE.is_empty" }).click();
      await page.waitForURL(/pile\.api\.html#f-is_empty$/);
      await page.goBack();
      await page.locator("main li a", { hasText: "PILE.is_empty" }).waitFor();
      assert.equal(await page.locator(".search input").inputValue(), "-> BOOLEAN");
    }));
}

test("a name is found by a part, and in spite of a typo", () =>
  onFrontPage(async (page) => {
    assert.deepEqual(await hits(page, "PILE"), ["PILE", "ARRAYED_PILE", "BOUNDED_PILE", "PILE_TESTS"]);
    assert.equal((await hits(page, "bounded pile"))[0], "BOUNDED_PILE");
    for (const slip of ["reciept", "recept", "receeipt", "raceipt"]) assert.equal((await hits(page, slip))[0], "RECEIPT");
    assert.equal((await hits(page, "shop till"))[0], "A Shop Till");
    await openFirstHit(page, "earlier price");
    assert.match(page.url(), /refunds\.html#an-earlier-price$/);
  }));

test("CLASS.feature follows renames, exports, inheritance and mapped names", () =>
  onFrontPage(async (page) => {
    assert.deepEqual(await hits(page, "bounded_pile.is_em"), ["BOUNDED_PILE.is_empty"]);
    assert.deepEqual(await hits(page, "BILL.cancel_last"), ["RECEIPT.cancel_last"]);
    assert.equal((await hits(page, "RECEIPT.pop")).includes("RECEIPT.pop"), false);
    await hits(page, "RECEIPT.remove");
    assert.match(await page.getByRole("option").first().innerText(), /hidden feature\s+obsolete/);
    await openFirstHit(page, "RECEIPT.cancel_last");
    assert.match(page.url(), /receipt\.api\.html#f-cancel_last$/);
  }));

test("a query may have generics, or a blank in place of the dot, or ask for what is obsolete", () =>
  onFrontPage(async (page) => {
    for (const [query, first] of [
      ["ARRAYED_PILE [G]", "ARRAYED_PILE"],
      ["PILE [G -> LIST [ANY]].push", "PILE.push"],
      ["PILE [G", "PILE"],
      ["receipt total", "RECEIPT.total"],
      ["bill is_empty", "RECEIPT.is_empty"],
    ]) {
      assert.equal((await hits(page, query))[0], first, query);
    }
    await openFirstHit(page, "obsolete");
    assert.match(page.url(), /site\/obsolete\.html$/);
  }));

test("a result says whose generics an inherited signature has", () =>
  onFrontPage(async (page) => {
    await hits(page, "RECEIPT.top");
    await page.getByRole("option").first().getByText(/^Signature as in \w*PILE \[G\]\. /).waitFor();
    await hits(page, "RECEIPT.is_empty");
    const result = page.getByRole("option").first();
    await result.getByText("BOOLEAN").waitFor();
    assert.doesNotMatch(await result.innerText(), /Signature/);
  }));

test("after a link to a feature, one click opens its examples, and another closes them", () =>
  visit({}, async (page) => {
    await page.goto(`${fromFiles}library/text/receipt.api.html#f-charge`);
    const example = page.locator(":target .uses mark").first();
    await page.locator(":target .uses summary").click();
    await example.waitFor();
    await page.locator(":target .uses summary").click();
    assert.equal(await example.isVisible(), false);
  }));

test("libraries rank above examples, exported features above hidden ones, and the more used first", () =>
  onFrontPage(async (page) => {
    assert.deepEqual(await hits(page, "SETTLE"), ["VOUCHER.settle", "COUPON.settle", "DEMO.settle"]);
    assert.deepEqual(await hits(page, "STAMP"), ["VOUCHER.stamp", "COUPON.stamp"]);
  }));

test("words find a header comment, in the singular and in the plural", () =>
  onFrontPage(async (page) => {
    for (const query of ["discount", "discounts", "library discount"]) {
      assert.deepEqual(await hits(page, query), ["COUPON.worth"], query);
    }
    assert.equal((await hits(page, "reverse order"))[0], "PILE");
  }));

test("types find features by their class, their arguments and their result", () =>
  onFrontPage(async (page) => {
    assert.equal((await hits(page, "RECEIPT -> STRING"))[0], "RECEIPT.text");
    assert.deepEqual(await hits(page, "INTEGER, INTEGER, MONEY -> STRING_8"), ["COUPON.worth"]);
    assert.deepEqual(await hits(page, "INTEGER, INTEGER, INTEGER -> STRING"), []);
    assert.equal((await hits(page, "RECEIPT -> BOOLEAN")).includes("RECEIPT.is_empty"), true);
  }));

test("a query loads only what it needs", () =>
  onFrontPage(async (page) => {
    const loaded = indexRequests(page);
    await page.reload();
    assert.deepEqual(loaded, []);
    await hits(page, "RECEIPT.total");
    await page.getByRole("option").getByText("The sum of all prices.").waitFor();
    assert.deepEqual(loaded, ["names.js", "classes-0.js"]);
  }));

test("a query is text, whatever it holds", () =>
  visit({}, async (page) => {
    for (const query of ["<img src=x>", "a( [ \\ -> *", "->", ".", "%"]) {
      await page.goto(`${fromFiles}search.html?${new URLSearchParams({ q: query })}`);
      await page.locator("#el-search [aria-busy=false]").waitFor({ state: "attached" });
      assert.equal(await page.locator("main img").count(), 0);
      assert.doesNotMatch(await page.locator("#el-search").innerText(), /did not load/);
    }
  }));

test("with search, one click shows a precondition, and another who implements and calls the feature", () =>
  onFrontPage(async (page) => {
    await openFirstHit(page, "PILE.pop");
    assert.match(await page.locator(":target").innerText(), /require\s+not_empty: not is_empty/);
    await page.locator(":target .uses summary").click();
    assert.match(await page.locator(":target .uses dl").innerText(), /Implemented by\s+ARRAYED_PILE[^]*Called by\s+PILE: remove/);
  }));

test("with search, one click shows the precondition of an inherited feature, and another its full entry", () =>
  onFrontPage(async (page) => {
    await openFirstHit(page, "BOUNDED_PILE.pop");
    assert.match(await page.locator(":target .assertion").first().innerText(), /not_empty: not is_empty/);
    await page.locator(":target a").first().click();
    await page.waitForURL(/arrayed_pile/);
    assert.match(await page.locator(":target").innerText(), /not_empty: not is_empty/);
  }));

test("with search, one click leads to the page of the manual that mentions a password", () =>
  onFrontPage(async (page) => {
    await openFirstHit(page, "password");
    assert.match(page.url(), /docs\/(deploy|ci)\.html/);
    assert.match(await page.locator("article").innerText(), /password/);
  }));

test("without typing, two clicks show a feature's contract, and one all that is obsolete", () =>
  onFrontPage(
    async (page) => {
      await page.getByRole("link", { name: "Obsolete", exact: true }).click();
      assert.match(await page.locator(".content").innerText(), /PILE\.remove\s+Use/);
      await page.goBack();
      for (const name of ["Core Types", "PILE"]) await page.locator(".content").getByRole("link", { name, exact: true }).first().click();
      assert.match(await page.locator("#f-pop").innerText(), /require\s+not_empty[^]*ensure\s+one_fewer/);
    },
    { javaScriptEnabled: false },
  ));
