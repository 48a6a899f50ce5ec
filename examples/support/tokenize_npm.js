// Prints a line of JSON for each of npm's own sources: its path, its text, and acorn's tokens.
"use strict";

const acorn = require("acorn");
const fs = require("node:fs");
const path = require("node:path");

const npm = path.join(require("node:child_process").execSync("npm root --global").toString().trim(), "npm");
for (const name of fs.readdirSync(npm, { recursive: true, encoding: "utf8" }).sort()) {
  const file = path.join(npm, name);
  if (!/\.[cm]?js$/.test(name) || !fs.statSync(file).isFile()) continue;
  const text = fs.readFileSync(file, "utf8");
  let tokens;
  try {
    tokens = tokenize(text, "script");
  } catch {
    tokens = tokenize(text, "module");
  }
  console.log(JSON.stringify([name, text, tokens]));
}
// What those sources lack.
const rare = "for await (x of y) /a/g.test(x); for /* c */ await (x of f(y) / 2) /b/; while (x) /c/; await (x) / d / 2";
console.log(JSON.stringify(["rare", rare, tokenize(rare, "module")]));

/**
 * Only the parser knows where a `/` starts a regex.
 * @param {string} text
 * @param {"script" | "module"} sourceType
 */
function tokenize(text, sourceType) {
  /** @type {string[]} */
  const tokens = [];
  acorn.parse(text, { ecmaVersion: "latest", sourceType, allowReturnOutsideFunction: true, onToken: ({ start, end }) => tokens.push(text.slice(start, end)) });
  // The last one is the end of the file.
  return tokens.slice(0, -1);
}
