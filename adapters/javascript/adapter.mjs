// Turns a function that runs a program into both a worker for dash-conform and a plain command.
// The two share `run`, and differ only in where input comes from and where output goes.

import { AsyncLocalStorage } from "node:async_hooks";
import { readFileSync, readSync, writeSync } from "node:fs";
import { syncBuiltinESMExports } from "node:module";
import { setImmediate } from "node:timers/promises";
import { inspect } from "node:util";

/** @import { Implementation, Options } from "./adapter.mjs" */
/** @typedef {"stdout" | "stderr"} Stream */
/**
 * @typedef {object} Run
 * @property {(stream: Stream, data: string | Uint8Array) => void} write
 * @property {(status: number) => void} end
 * @property {boolean} [hasReturned] then only a rejection that it left behind still counts
 */

/** More output than the runner accepts, for a request that does not give its `limits`. */
const FLOOD = 17 * 2 ** 20;
/** What follows a return before any timer can run is still the program's, such as a stream's error. */
const LAST_TICKS = 100;
/** Thrown through the library by `process.exit`, which must not return. */
const ENDED = new Error("the program has ended");
/** The function gave no status. It ends as if by SIGABRT, as a status of 1 would pass for an error's own. */
class Breakdown extends Error {}
const ABORTED = 134;
const exitProcess = process.exit.bind(process);

/**
 * The run that the calling code belongs to, so that a timer left by one program cannot disturb the next.
 * @type {AsyncLocalStorage<Run>}
 */
const runs = new AsyncLocalStorage();
/** @type {Run | undefined} */
let openRun;
const callersRun = () => runs.getStore() ?? openRun;
let hasWarned = false;
const isWorker = () => process.argv[2] === "--worker";

/** @type {(implementation: Implementation, options?: Options) => Promise<never>} */
export async function serve(implementation, { without = [] } = {}) {
  const status = await (isWorker() ? work(implementation, without) : runFile(implementation)).catch((error) => {
    send("stderr", `${process.argv[1]}: ${error instanceof Error ? error.message : error}\n`);
    return 2;
  });
  return exitProcess(status);
}

/** @type {(implementation: Implementation) => Promise<number>} */
async function runFile(implementation) {
  const [path, ...args] = process.argv.slice(2);
  if (path === undefined) throw new Error("give the path of a program, or --worker");
  const program = readFileSync(path, "utf8");
  captureProcess();
  return run(implementation, program, args, standardInput(), send, exitProcess);
}

/** @type {(implementation: Implementation, without: readonly string[]) => Promise<0>} */
async function work(implementation, without) {
  // What the library printed as it loaded may still be on its way, and may lack its line feed.
  if (process.stdout.bytesWritten) await new Promise((sent) => process.stdout.write("\n", sent));
  captureProcess();
  send("stdout", `${JSON.stringify({ "dash-conform": 1, without })}\n`);
  const requests = standardInput();
  const home = { directory: process.cwd(), env: { ...process.env } };
  for (let line = requests.readLine(); line !== null; line = requests.readLine()) {
    const { id, program, stdin = "", args = [], directory = home.directory, env = {}, limits } = JSON.parse(line);
    if (typeof program !== "string") throw new Error(`request ${id} has no program`);
    const output = { stdout: "", stderr: "" };
    /** @param {number} exit */
    const answer = (exit) => {
      // The runner may remove the directory as soon as it has the answer.
      enter(home.directory, home.env);
      send("stdout", `${JSON.stringify({ id, ...output, exit })}\n`);
    };
    enter(directory, { ...home.env, PWD: directory, ...env });
    const exit = await run(implementation, program, args, new Input(stdin), (stream, text) => {
      output[stream] += text;
      if (output[stream].length <= (limits?.[stream] ?? FLOOD)) return;
      // Nothing less stops a library that catches exceptions. The runner replaces a worker after a flood.
      answer(1);
      exitProcess(0);
    });
    answer(exit);
    await setImmediate();
  }
  return 0;
}

/**
 * Runs one program, and gives the status that a process would have.
 * @param {Implementation} implementation
 * @param {string} program
 * @param {string[]} args
 * @param {Input} input
 * @param {(stream: Stream, text: string) => void} print
 * @param {(status: number) => void} [stop] is called as the program ends, before the library can catch anything
 * @returns {Promise<number>}
 */
function run(implementation, program, args, input, print, stop) {
  return new Promise((resolve) => {
    const decoders = { stdout: utf8Decoder(), stderr: utf8Decoder() };
    /** @type {Run} */
    const self = {
      write(stream, data) {
        if (openRun && openRun !== self && !hasWarned) {
          hasWarned = true;
          send("stderr", `${process.argv[1]}: dropped output from a callback that an earlier program set up\n`);
        }
        if (openRun !== self || self.hasReturned) return;
        if (typeof data === "string") print(stream, decoders[stream].decode() + data.toWellFormed());
        else if (data instanceof Uint8Array) print(stream, decoders[stream].decode(data, { stream: true }));
        else throw new TypeError(`output must be a string, not ${inspect(data)}`);
      },
      end(status) {
        if (openRun !== self || self.hasReturned) return;
        print("stdout", decoders.stdout.decode());
        print("stderr", decoders.stderr.decode());
        openRun = undefined;
        stop?.(status & 255);
        resolve(status & 255);
      },
    };
    openRun = self;
    process.exitCode = undefined;
    runs.run(self, async () => {
      try {
        const result = await implementation({
          program,
          args,
          directory: process.cwd(),
          env: process.env,
          get stdin() {
            return input.rest();
          },
          readLine: () => input.readLine(),
          write: (text) => self.write("stdout", text),
          writeError: (text) => self.write("stderr", text),
        });
        if (!Number.isInteger(result?.exit)) {
          throw new Breakdown(`the function must return { exit: a whole number }, not ${inspect(result)}`);
        }
        self.write("stdout", result.stdout ?? "");
        self.write("stderr", result.stderr ?? "");
        for (let tick = 0; tick < LAST_TICKS; tick++) await new Promise((done) => process.nextTick(done));
        // Node reports a rejection that nothing awaits only between tasks.
        self.hasReturned = true;
        await setImmediate();
        self.hasReturned = false;
        self.end(result.exit);
      } catch (error) {
        fail(error, self);
      }
    });
  });
}

/** Ends a run as an uncaught exception ends Node. @type {(error: unknown, failed: Run | undefined) => void} */
function fail(error, failed) {
  if (error === ENDED) return;
  // The runner knows an uncaught exception by its stack, or else by these words.
  const text = inspect(error);
  const trace = /\n {4}at .*:\d+:\d+/.test(text) ? `${text}\n` : `${text}\n    at ? (uncaught, with no stack)\n`;
  if (!failed || failed !== openRun) return send("stderr", trace);
  // A command has no log, and its stderr is the program's.
  if (failed.hasReturned) return isWorker() ? send("stderr", trace) : undefined;
  failed.write("stderr", trace);
  failed.end(error instanceof Breakdown ? ABORTED : 1);
}

/** Makes what the library does to the process, such as `console.log` or `process.exit`, happen to its run instead. */
function captureProcess() {
  for (const stream of /** @type {const} */ (["stdout", "stderr"])) {
    process[stream].write = (/** @type {string | Uint8Array} */ data, /** @type {unknown[]} */ ...rest) => {
      const current = callersRun();
      const [encoding] = rest;
      if (typeof data === "string" && typeof encoding === "string") {
        data = Buffer.from(data, /** @type {BufferEncoding} */ (encoding));
      }
      if (current) current.write(stream, data);
      else send("stderr", data);
      const done = rest.at(-1);
      if (typeof done === "function") process.nextTick(done);
      return true;
    };
    /** The stream stays open for the next program. @type {(...args: unknown[]) => unknown} */
    const end = (data, ...rest) => {
      Reflect.apply(process[stream].write, null, typeof data === "function" ? ["", data] : [data ?? "", ...rest]);
      return process[stream];
    };
    Object.assign(process[stream], { end });
  }
  process.exit = (status) => {
    const number = Number(status ?? process.exitCode ?? 0);
    if (!Number.isInteger(number)) throw new TypeError(`process.exit needs a whole number, not ${inspect(status)}`);
    (callersRun() ?? exitProcess(status)).end(number);
    throw ENDED;
  };
  // For a library that imports `exit` by name.
  syncBuiltinESMExports();
  process.on("uncaughtException", (error, origin) => {
    const failed = callersRun();
    if (failed && origin === "unhandledRejection") failed.hasReturned = false;
    fail(error, failed);
  });
  process.on("beforeExit", () => openRun && fail(new Breakdown("the function's promise never settled"), openRun));
}

/** @type {(directory: string, env: Record<string, string | null | undefined>) => void} */
function enter(directory, env) {
  process.chdir(directory);
  for (const name of new Set([...Object.keys(process.env), ...Object.keys(env)])) {
    const value = env[name];
    if (typeof value !== "string") delete process.env[name];
    else if (value !== process.env[name]) process.env[name] = value;
  }
}

/** Text that arrives in pieces. Only LF ends a line, where `node:readline` would take CR and U+2028 too. */
class Input {
  /**
   * @param {string} pending
   * @param {() => string | null} more gives the next piece, or null at the end
   */
  constructor(pending, more = () => null) {
    this.pending = pending;
    this.more = more;
  }

  readLine() {
    let line = "";
    while (!this.pending.includes("\n")) {
      line += this.pending;
      const piece = this.more();
      this.pending = piece ?? "";
      if (piece === null) return line || null;
    }
    const end = this.pending.indexOf("\n");
    line += this.pending.slice(0, end);
    this.pending = this.pending.slice(end + 1);
    return line.endsWith("\r") ? line.slice(0, -1) : line;
  }

  rest() {
    for (let piece = this.more(); piece !== null; piece = this.more()) this.pending += piece;
    return this.pending;
  }
}

function utf8Decoder() {
  return new TextDecoder("utf-8", { ignoreBOM: true });
}

function standardInput() {
  const buffer = Buffer.alloc(2 ** 16);
  const decoder = utf8Decoder();
  return new Input("", () => {
    const size = blocking(() => readSync(0, buffer));
    return size > 0 ? decoder.decode(buffer.subarray(0, size), { stream: true }) : decoder.decode() || null;
  });
}

/** Writes all before it returns, so that an exit loses nothing. @type {(to: Stream, data: string | Uint8Array) => void} */
function send(to, data) {
  const bytes = Buffer.from(data);
  for (let sent = 0; sent < bytes.length; ) sent += blocking(() => writeSync(to === "stdout" ? 1 : 2, bytes, sent));
}

/** Reads or writes as if the descriptor blocked, which Node's pipes do not. @type {(transfer: () => number) => number} */
function blocking(transfer) {
  for (;;) {
    try {
      return transfer();
    } catch (error) {
      const { code } = /** @type {NodeJS.ErrnoException} */ (error);
      if (code === "EOF") return 0; // Windows ends a pipe so.
      if (code === "EPIPE") exitProcess(141);
      if (code !== "EAGAIN") throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1);
    }
  }
}
