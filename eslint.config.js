import js from "@eslint/js";
import globals from "globals";

export default [
  js.configs.recommended,
  {
    languageOptions: { globals: globals.browser },
    linterOptions: { reportUnusedDisableDirectives: "error" },
    rules: {
      // Without its import, such a name would silently mean the window's property.
      "no-restricted-globals": ["error", "event", "name", "open", "close", "top", "status", "length", "screen"],
    },
  },
  // Browsers load these as they are, and not as modules.
  { files: ["themes/default/static/*.js", "site_builder/**/*.js"], languageOptions: { sourceType: "script" } },
];
