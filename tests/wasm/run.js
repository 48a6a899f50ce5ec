// Runs the `main` of the WebAssembly module that the first argument names.
"use strict";

const compiled = new WebAssembly.Module(require("node:fs").readFileSync(process.argv[2]));
const host = {
  print(/** @type {number} */ start, /** @type {number} */ length) {
    const memory = /** @type {WebAssembly.Memory} */ (instance.exports.memory);
    console.log(new TextDecoder().decode(new Uint8Array(memory.buffer, start >>> 0, length)));
  },
  seconds: () => performance.now() / 1000,
};
const instance = new WebAssembly.Instance(compiled, { host });
/** @type {() => void} */ (instance.exports.main)();
