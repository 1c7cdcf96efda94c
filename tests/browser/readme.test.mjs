// A README's images in real Chromium. Run `cargo build` first.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { launch } from "../../scripts/chromium.mjs";

const BINARY = process.env.EL_EIFFEL ?? resolve(process.env.CARGO_TARGET_DIR ?? "target", "debug/el_eiffel");
const FILES = {
  "a.e": "class A end",
  "square.svg": '<svg xmlns="http://www.w3.org/2000/svg" width="400" height="400"/>',
  "README.md":
    '<img src="square.svg" alt="logo" height="40">\n\n' +
    "![dark](square.svg#gh-dark-mode-only) ![light](square.svg#gh-light-mode-only)",
};

test("an image keeps its height, and one variant shows in each theme", async (context) => {
  const repo = mkdtempSync(join(tmpdir(), "el_eiffel-"));
  context.after(() => rmSync(repo, { recursive: true }));
  for (const [name, text] of Object.entries(FILES)) writeFileSync(join(repo, name), text);
  execFileSync(BINARY, ["publish"], { cwd: repo });
  const browser = await launch();
  context.after(() => browser.close());

  const page = await browser.newPage({ colorScheme: "dark" });
  await page.goto(pathToFileURL(join(repo, "site/index.html")).href);
  const shown = () => page.locator(".prose img:visible").evaluateAll((images) => images.map((it) => it.alt));
  await page.getByAltText("logo").evaluate((image) => image.decode());
  await page.getByAltText("dark").evaluate((image) => image.decode());
  assert.equal((await page.getByAltText("logo").boundingBox()).height, 40);
  assert.deepEqual(await shown(), ["logo", "dark"]);

  await page.locator(".theme").click();
  await page.getByAltText("light").evaluate((image) => image.decode());
  assert.deepEqual(await shown(), ["logo", "light"]);
});
