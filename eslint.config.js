import js from "@eslint/js";
import globals from "globals";
import typescript from "typescript-eslint";

export default typescript.config(
  { ignores: ["**/target/", "site/", "src/trace/page.js"] },
  js.configs.recommended,
  typescript.configs.recommended,
  { languageOptions: { globals: { ...globals.browser, ...globals.node } } },
  // It is appended to the trace page, whose script has `$`.
  { files: ["spec-tests/browser/check.js"], languageOptions: { globals: { $: "readonly" } } },
);
