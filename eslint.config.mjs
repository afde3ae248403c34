// A script joins the checks of ESLint and of TypeScript by starting with the line "// @ts-check".
import { readFileSync } from "node:fs";
import js from "@eslint/js";

const isUnchecked = (path) => path.endsWith(".js") && !readFileSync(path, "utf8").startsWith("// @ts-check");

export default [
  {
    files: ["render/**/*.js"],
    ignores: [isUnchecked],
    languageOptions: { ecmaVersion: 2023, sourceType: "script" },
    rules: {
      ...js.configs.recommended.rules,
      eqeqeq: "error",
      "prefer-const": "error",
      // A page's scripts are joined into one, so a top-level name may be made in one file and used in another.
      // TypeScript sees them all, and reports a name that none defines.
      "no-undef": "off",
      "no-unused-vars": ["error", { vars: "local" }],
    },
  },
];
