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
  /** @type {{start: number, end: number}[]} */
  const tokens = [];
  const sourceType = /^(import|export)\b/m.test(text) ? "module" : "script";
  acorn.parse(text, { ecmaVersion: "latest", sourceType, allowReturnOutsideFunction: true, onToken: (token) => tokens.push(token) });
  // The last one is the end of the file.
  console.log(JSON.stringify([name, text, tokens.slice(0, -1).map(({ start, end }) => text.slice(start, end))]));
}
