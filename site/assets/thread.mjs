// The web worker that programs run in.

import { append, tail } from "./screen.mjs";
import { execute } from "./wasi.mjs";

/** @import { Piece } from "./screen.mjs" */
/** @import { Ending, Request } from "./runner.mjs" */

/** Each message costs milliseconds. Once these are spent, output is gathered, so that the page can keep up. */
const CREDIT = 2500;
/** @type {(pieces: Piece[]) => number} */
const cost = (pieces) => pieces.reduce((sum, { text }) => sum + 0.2 + text.length / 500, 4);

const NEEDS_INPUT = new Error("the program needs input");
const compiled = fetch(new URL("dash.wasm", import.meta.url)).then(async (response) => {
  if (!response.ok) throw new Error(`${response.url} gave status ${response.status}`);
  return WebAssembly.compile(await response.arrayBuffer());
});

/** @type {Int32Array | undefined} */
let cell;

/** A shared memory may be made and waited on without special headers. Only sending it elsewhere needs them. */
function sleep(/** @type {number} */ milliseconds) {
  const end = performance.now() + milliseconds;
  try {
    cell ??= new Int32Array(new WebAssembly.Memory({ initial: 1, maximum: 1, shared: true }).buffer);
    Atomics.wait(cell, 0, 0, milliseconds);
  } catch {
    // This browser refuses, so the loop below does all the waiting.
  }
  while (performance.now() < end);
}

addEventListener("message", async (/** @type {MessageEvent<Request>} */ { data: request }) => {
  const { stdin, answers = [], ask = false, whole = false } = request;
  const unread = stdin ? [stdin, ...answers] : [...answers];
  // A worker cannot wait for the page. So a program that needs input is ended, and run again with the answer. Dash
  // has no clock and no chance, so it takes the same path, and is kept silent until it reads that answer.
  const isReplaying = () => answers.length > 0 && unread.length > 0;
  /** @type {Piece[]} */
  let pieces = [];
  let due = -Infinity;
  /** @type {(ending?: Ending) => void} */
  const send = (ending) => {
    const sent = whole ? pieces : tail(pieces);
    postMessage({ pieces: sent, ending });
    pieces = [];
    due = Math.max(due, performance.now() - CREDIT) + cost(sent);
  };
  try {
    const exit = execute(await compiled, request, {
      read() {
        if (unread.length === 0 && ask && answers.at(-1) !== "") throw NEEDS_INPUT;
        return unread.shift() ?? "";
      },
      write(stream, text) {
        if (isReplaying()) return;
        append(pieces, { stream, text });
        if (due <= performance.now()) send();
      },
      sleep(milliseconds) {
        if (isReplaying()) return;
        if (pieces.length > 0 && due <= performance.now() + milliseconds) send();
        sleep(milliseconds);
      },
    });
    send({ exit });
  } catch (error) {
    send(error === NEEDS_INPUT ? { needsInput: true } : { failure: String(error) });
  }
});
