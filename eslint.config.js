import js from "@eslint/js";
import globals from "globals";

export default [
  { ignores: ["dist/", "pkg/", "target/", "test-results/"] },
  js.configs.recommended,
  {
    rules: {
      eqeqeq: "error",
      "no-var": "error",
      "prefer-const": "error",
      // `_` is a parameter that must be there and is not needed, as in Rust.
      "no-unused-vars": ["error", { argsIgnorePattern: "^_$" }],
    },
  },
  {
    // These run in Node.js, and hand some of their functions to a page.
    ignores: ["www/"],
    languageOptions: { globals: { ...globals.nodeBuiltin, ...globals.browser } },
  },
  {
    files: ["www/static/*.js"],
    languageOptions: {
      sourceType: "script",
      globals: { ...globals.worker, ...globals.serviceworker },
    },
  },
];
