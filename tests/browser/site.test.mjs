// What holds for every page of the built-in theme, and what scripts add to them.
import assert from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { serve } from "../../scripts/serve.mjs";
import { BINARY, hits, indexRequests, sampleSite, seriousFaults } from "./harness.mjs";

const EVERY_KIND_OF_PAGE = [
  "index.html",
  "all-classes.html",
  "obsolete.html",
  "search.html?q=step",
  "library/core.html",
  "library/receipts.html",
  "library/core/containers/pile.html",
  "library/core/containers/pile.api.html",
  "library/text/receipt.api.html",
  "library/text/long.api.html",
  "guide/index.html",
  "guide/refunds.html",
];
const PHONE = { viewport: { width: 390, height: 740 } };

const longName = (index) => `step_${index}_with_a_name_that_is_much_too_long_for_a_phone`;
const features = Array.from({ length: 40 }, (_, index) => `${longName(index)} (price: MONEY): MONEY do end`);
const site = sampleSite({
  "library/text/long.e": `class LONG inherit RECEIPT feature ${features.join(" ")} end`,
  "el_eiffel.yaml": "name: A shop with quite a long name\nguides: [guide]\ngithub_url: https://example.org/shop",
});
const { repo, fromFiles, visit } = site;

/** Whether the middle of the element is on the screen, with nothing over it. */
function isInSight(locator) {
  return locator.evaluate((element) => {
    const { left, top, width, height } = element.getClientRects()[0];
    return element.contains(document.elementFromPoint(left + width / 2, top + height / 2));
  });
}

test("without JavaScript a reader gets from the front page to a contract and its source", () =>
  visit({ javaScriptEnabled: false }, async (page) => {
    await page.goto(`${site.underSubPath}index.html`);
    assert.equal(await page.locator("input, button").count(), 0);
    for (const name of ["Classes", "PILE"]) await page.getByRole("link", { name, exact: true }).click();
    await page.locator(".side").getByRole("link", { name: "push" }).click();
    assert.match(await page.locator(":target").innerText(), /require\s+has_room: not is_full/);
    await page.locator(":target").getByRole("link", { name: "source" }).click();
    assert.equal(page.url(), `${site.underSubPath}library/core/containers/pile.html#f-push`);
  }));

test("without JavaScript the switch shows only a class's own features", () =>
  visit({ javaScriptEnabled: false }, async (page) => {
    await page.goto(`${fromFiles}library/text/receipt.api.html`);
    assert.equal(await page.locator("#f-is_empty").isVisible(), true);
    await page.getByLabel("own features").check();
    assert.equal(await page.locator("#f-is_empty").isVisible(), false);
    assert.equal(await page.locator("#f-total").isVisible(), true);
  }));

for (const [screen, options] of [["a desktop", {}], ["a phone", PHONE]]) {
  test(`after a deep link on ${screen}, the reader sees the feature and where it is`, () =>
    visit(options, async (page) => {
      for (const path of [`long.api.html#f-${longName(30)}`, "receipt.html#f-charge"]) {
        await page.goto(`${fromFiles}library/text/${path}`);
        const contents = options === PHONE ? ".side summary" : ".side a";
        for (const selector of ["h1", ".tabs a", ".search input", contents, ":target .d, :target.d"]) {
          assert.equal(await isInSight(page.locator(selector).first()), true, `${path}: ${selector}`);
        }
      }
    }));
}

test("no page scrolls sideways on a 360 px screen", () =>
  visit({ viewport: { width: 360, height: 740 } }, async (page) => {
    for (const path of EVERY_KIND_OF_PAGE) {
      await page.goto(site.underSubPath + path);
      await page.locator(".side summary").click();
      if (!path.startsWith("search")) await hits(page, "step");
      assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 360, path);
    }
  }));

test("pointing at a link, or focusing it, shows the signature and the first sentence", () =>
  visit({}, async (page) => {
    const loaded = indexRequests(page);
    await page.goto(`${fromFiles}library/text/receipt.api.html`);
    await page.locator("#f-total").getByRole("link", { name: "MONEY" }).hover();
    assert.match(await page.getByRole("tooltip").innerText(), /^expanded class MONEY\s+\S/);
    assert.deepEqual(loaded, ["classes-0.js"]);
    await page.keyboard.press("Escape");
    assert.equal(await page.getByRole("tooltip").count(), 0);
    await page.locator(".side").getByRole("link", { name: "charge" }).focus();
    // Its comment starts with `<Precursor>`.
    assert.match(await page.getByRole("tooltip").innerText(), /^charge \(price: MONEY\)\s+Make price the new top\.$/);
    // This redeclaration has no comment of its own.
    await page.locator("#f-cancel_last a").first().focus();
    await page.getByRole("tooltip").getByText("Remove top.").waitFor();
  }));

test("in print, a line of source that wraps stays clear of the line numbers", () =>
  visit({}, async (page) => {
    await page.goto(`${fromFiles}library/text/long.html`);
    await page.emulateMedia({ media: "print" });
    const starts = await page.locator("#source .d").evaluateAll((names) => names.map((it) => it.getBoundingClientRect().left));
    const firstColumn = await page.locator("#source b").first().evaluate((it) => it.getBoundingClientRect().left);
    assert.equal(Math.round(Math.min(...starts)), Math.round(firstColumn));
  }));

for (const colorScheme of ["light", "dark"]) {
  test(`axe finds no serious fault in ${colorScheme}`, () =>
    visit({ colorScheme }, async (page) => {
      for (const path of EVERY_KIND_OF_PAGE) {
        await page.goto(site.underSubPath + path);
        if (path === "index.html") await hits(page, "pile");
        assert.deepEqual(await seriousFaults(page), [], path);
      }
    }));
}

test("the theme switch lasts, and the copy button copies just the source", () =>
  visit({ colorScheme: "light", permissions: ["clipboard-read", "clipboard-write"] }, async (page) => {
    const background = () => page.evaluate(() => getComputedStyle(document.body).backgroundColor);
    await page.goto(`${site.underSubPath}index.html`);
    assert.equal(await background(), "rgb(255, 255, 255)");
    await page.getByRole("button", { name: "theme" }).click();
    await page.goto(`${site.underSubPath}library/text/receipt.html`);
    assert.equal(await background(), "rgb(21, 24, 29)");
    await page.getByRole("button", { name: "Copy" }).click();
    await page.getByRole("button", { name: "Copied" }).waitFor();
    assert.equal(await page.evaluate(() => navigator.clipboard.readText()), readFileSync(join(repo, "library/text/receipt.e"), "utf8"));
  }));

test("the filter finds an inherited feature on a long contract page", () =>
  visit({}, async (page) => {
    await page.goto(`${fromFiles}library/text/long.api.html`);
    await page.locator(".filter").fill("cancel");
    assert.deepEqual(await page.locator(":is(.feature, .brief):visible").evaluateAll((all) => all.map(({ id }) => id)), ["f-cancel_last"]);
  }));

test("the filter of the class index takes a class or a project", () =>
  visit({}, async (page) => {
    await page.goto(`${fromFiles}all-classes.html`);
    const shown = page.locator(".class-index li:visible a");
    await page.locator(".filter").fill("ed_pile");
    assert.deepEqual(await shown.allTextContents(), ["ARRAYED_PILE", "BOUNDED_PILE"]);
    await page.locator(".filter").fill("pile of the core");
    assert.deepEqual(await shown.allTextContents(), ["PILE_TESTS"]);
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

test("serve shows an edit of the open page after one reload, with the callers of the finished build", async () => {
  const preview = await serve(BINARY, [repo, "--output", join(repo, "preview")]);
  const long = join(repo, "library/text/long.e");
  const withRoutine = (name) => `class LONG inherit RECEIPT feature ${name} do ${name}_again end ${name}_again do end end`;
  try {
    await visit({}, async (page) => {
      await page.goto(`${preview.url}library/text/long.api.html`);
      let loadCount = 0;
      page.on("request", (request) => request.isNavigationRequest() && loadCount++);
      for (const [round, name] of ["first_edit", "second_edit"].entries()) {
        writeFileSync(long, withRoutine(name));
        // The counts come once the build has ended, which is when a second reload would be asked for.
        await page.locator(`#f-${name}_again`).getByText("1 caller").waitFor();
        await page.waitForTimeout(500);
        assert.equal(loadCount, round + 1);
      }
    });
  } finally {
    preview.stop();
  }
});
