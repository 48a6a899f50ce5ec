const globals = require("globals");
const js = require("@eslint/js");

module.exports = [
  js.configs.recommended,
  { files: ["lexgen-cli/**"], languageOptions: { sourceType: "script", globals: globals.browser } },
  { ignores: ["lexgen-cli/**"], languageOptions: { sourceType: "commonjs", globals: globals.node } },
];
