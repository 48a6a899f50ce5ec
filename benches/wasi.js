// Runs a WASI program: its module, the folder that it sees as /texts, and its arguments.
"use strict";

const [file, texts, ...rest] = process.argv.slice(2);
const wasi = new (require("node:wasi").WASI)({ version: "preview1", args: [file, ...rest], preopens: { "/texts": texts } });
const compiled = new WebAssembly.Module(require("node:fs").readFileSync(file));
process.exitCode = Number(wasi.start(new WebAssembly.Instance(compiled, { wasi_snapshot_preview1: wasi.wasiImport })));
