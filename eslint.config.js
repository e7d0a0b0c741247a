import js from "@eslint/js";
import globals from "globals";

export default [
  { ignores: ["**/target/"] },
  js.configs.recommended,
  { files: ["examples/**/*.js"], languageOptions: { globals: globals.node } },
  {
    files: ["dashboard/src/main/resources/**/*.js"],
    languageOptions: { globals: { ...globals.browser, htmx: "readonly", uPlot: "readonly", CodeMirror: "readonly" } },
    rules: {
      curly: "error",
      eqeqeq: "error",
      "prefer-const": "error",
      // Markup comes from the templates alone, which escape it, and no script of ours keeps an answer in the browser.
      "no-restricted-properties": [
        "error",
        ...["innerHTML", "outerHTML", "insertAdjacentHTML"].map((property) => ({ property })),
      ],
      "no-restricted-globals": ["error", "localStorage", "sessionStorage", "indexedDB"],
    },
  },
];
