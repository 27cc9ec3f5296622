// An implementation that starts as Node does: the playground's build of the reference, behind the adapter.
// Run scripts/site.sh first. It has no files.

import { readFileSync } from "node:fs";
import { serve } from "../adapters/javascript/adapter.mjs";
import { execute } from "../site/assets/wasi.mjs";

const wasm = new WebAssembly.Module(readFileSync(new URL("../target/site/assets/dash.wasm", import.meta.url)));
const nowhere = { top: "/", start: "", home: null, dirs: [], files: [], links: [] };
const cell = new Int32Array(new SharedArrayBuffer(4));

await serve(
  ({ program, stdin, write, writeError }) => {
    const unread = [stdin];
    const exit = execute(
      wasm,
      { program, ...nowhere },
      {
        read: () => unread.pop() ?? "",
        write: (stream, text) => (stream === "stdout" ? write : writeError)(text),
        sleep: (milliseconds) => Atomics.wait(cell, 0, 0, milliseconds),
      },
    );
    return { exit };
  },
  { without: ["fs"] },
);
