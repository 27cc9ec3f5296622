// Runs site/wasm once, and answers the few WASI calls that it makes. This blocks, so it belongs in a worker.

/**
 * @typedef {"stdout" | "stderr"} Stream
 * @typedef {object} Job
 * @property {string} program
 * @property {string} top the absolute path of the folder that holds `start`, `dirs`, `files` and `links`
 * @property {string} start where the program starts
 * @property {string | null} home
 * @property {string[]} dirs
 * @property {string[]} files
 * @property {string[][]} links pairs of a path and its target
 * @typedef {object} World
 * @property {() => string} read gives more of standard input, or "" at its end
 * @property {(stream: Stream, text: string) => void} write
 * @property {(milliseconds: number) => void} sleep
 */

const [SUCCESS, BAD_DESCRIPTOR, CHARACTER_DEVICE] = [0, 8, 2];

/** Gives the exit status. @type {(module: WebAssembly.Module, job: Job, world: World) => number} */
export function execute(module, { program, top, start, home, dirs, files, links }, world) {
  const encoder = new TextEncoder();
  const decoders = [1, 2].map(() => new TextDecoder("utf-8", { ignoreBOM: true }));
  let input = encoder.encode(`${JSON.stringify([program.toWellFormed(), top, start, home, dirs, files, links])}\n`);
  let status = -1;

  // A view goes stale when the memory grows, so none is kept.
  const view = () => new DataView(memory.buffer);
  /** @type {(at: number, length: number) => Uint8Array} */
  const bytes = (at, length) => new Uint8Array(memory.buffer, at >>> 0, length);
  /** The first buffer of a list. A short read or write is allowed. @type {(list: number) => Uint8Array} */
  const first = (list) => bytes(view().getUint32(list, true), view().getUint32(list + 4, true));
  /** @type {(at: number, count: number) => void} */
  const answer = (at, count) => view().setUint32(at, count, true);

  /** @type {Record<string, (...numbers: number[]) => void>} */
  const calls = {
    fd_read(_descriptor, list, _length, count) {
      if (input.length === 0) input = encoder.encode(world.read());
      const taken = input.subarray(0, first(list).length);
      first(list).set(taken);
      input = input.subarray(taken.length);
      answer(count, taken.length);
    },
    fd_write(descriptor, list, _length, count) {
      const data = first(list);
      world.write(descriptor === 1 ? "stdout" : "stderr", decoders[descriptor - 1].decode(data, { stream: true }));
      answer(count, data.length);
    },
    // The streams are a terminal, so the reference delivers output after each command.
    fd_fdstat_get: (_descriptor, at) => bytes(at, 24).fill(0).set([CHARACTER_DEVICE]),
    poll_oneoff(subscription, event, _length, count) {
      world.sleep(Number(view().getBigUint64(subscription + 24, true)) / 1e6);
      bytes(event, 32).fill(0).set(bytes(subscription, 8));
      answer(count, 1);
    },
    random_get: (at, length) => crypto.getRandomValues(/** @type {Uint8Array<ArrayBuffer>} */ (bytes(at, length))),
    environ_sizes_get(count, size) {
      answer(count, 0);
      answer(size, 0);
    },
    proc_exit(code) {
      status = code;
      throw new Error("the program has ended");
    },
  };
  /** @type {(name: string) => (...numbers: number[]) => number} */
  const call =
    (name) =>
    (...numbers) => {
      calls[name]?.(...numbers);
      return name in calls ? SUCCESS : BAD_DESCRIPTOR;
    };
  const imports = Object.fromEntries(WebAssembly.Module.imports(module).map(({ name }) => [name, call(name)]));
  const { exports } = new WebAssembly.Instance(module, { wasi_snapshot_preview1: imports });
  const memory = /** @type {WebAssembly.Memory} */ (exports.memory);
  try {
    /** @type {() => void} */ (exports._start)();
    return 0;
  } catch (error) {
    if (status < 0) throw error;
    return status;
  }
}
