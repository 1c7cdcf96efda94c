import js from "@eslint/js";
import globals from "globals";

export default [
  { ignores: ["target/", "site/"] },
  js.configs.recommended,
  {
    files: ["templates/**/*.js", "src/**/*.js"],
    languageOptions: { sourceType: "script", globals: { ...globals.browser, elSite: "readonly" } },
  },
  { files: ["templates/theme/site.js"], languageOptions: { globals: { elSearch: "readonly" } } },
  // These also hold functions that run in the page.
  { files: ["**/*.mjs"], languageOptions: { globals: { ...globals.node, ...globals.browser } } },
];
