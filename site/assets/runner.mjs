// Runs one program at a time, off the page's thread.

/** @import { Piece } from "./screen.mjs" */
/** @import { Job } from "./wasi.mjs" */
/**
 * @typedef {object} Input
 * @property {string} stdin
 * @property {boolean} [ask] whether to end with `needsInput` when the input runs out
 * @property {string[]} [answers] what was typed each time that it did; "" ends the input
 * @property {boolean} [whole] whether to deliver all output, rather than what a page can show
 * @typedef {Job & Input} Request
 * @typedef {{ exit?: number, needsInput?: true, failure?: string }} Ending
 */

/** @type {Worker | undefined} */
let thread;
let isBusy = false;

/** Never settles if it is stopped. @type {(request: Request, print: (pieces: Piece[]) => void) => Promise<Ending>} */
export function run(request, print) {
  stop();
  isBusy = true;
  const worker = thread ?? new Worker(new URL("thread.mjs", import.meta.url), { type: "module" });
  thread = worker;
  return new Promise((resolve) => {
    /** @type {(ending: Ending) => void} */
    const end = (ending) => {
      if (ending.failure) stop();
      isBusy = false;
      resolve(ending);
    };
    worker.onmessage = ({ data }) => {
      print(data.pieces);
      if (data.ending) end(data.ending);
    };
    worker.onerror = (event) => end({ failure: event.message ?? "the interpreter could not be loaded" });
    worker.postMessage(request);
  });
}

export function stop() {
  if (!isBusy || !thread) return;
  thread.onmessage = null;
  thread.terminate();
  thread = undefined;
  isBusy = false;
}
