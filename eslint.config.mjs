import js from "@eslint/js";
import globals from "globals";

export default [
  { ignores: ["target/", "site/"] },
  js.configs.recommended,
  { files: ["templates/**/*.js", "src/**/*.js"], languageOptions: { sourceType: "script", globals: globals.browser } },
  // The theme's files are joined into scripts and share their top-level names. `tsc` checks those across files.
  { files: ["templates/theme/**/*.js"], rules: { "no-undef": "off", "no-unused-vars": ["error", { vars: "local" }] } },
  // These also hold functions that run in the page.
  { files: ["**/*.mjs"], languageOptions: { globals: { ...globals.node, ...globals.browser } } },
];
