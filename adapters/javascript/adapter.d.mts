/** One program to run, and its surroundings. */
export interface Request {
  /** The file's exact text, with any byte-order mark or CR. */
  readonly program: string;
  /** The program's own arguments. Dash has none; other languages do. */
  readonly args: string[];
  /** The working directory, which is also `process.cwd()` during the call. */
  readonly directory: string;
  /** The environment, which is also `process.env` during the call. */
  readonly env: Record<string, string | undefined>;
  /** All the input that `readLine` has not taken. Looking at it waits for the end of input. */
  readonly stdin: string;
  /** Waits for a line of input, and gives it without its LF or CRLF. At the end of input it gives `null`. */
  readonly readLine: () => string | null;
  /** Prints to standard output at once. */
  readonly write: (text: string) => void;
  /** Prints to standard error at once. */
  readonly writeError: (text: string) => void;
}

/** How the program ended. */
export interface Result {
  /** Output, which follows anything given to `write`. */
  stdout?: string;
  /** Error reports, which follow anything given to `writeError`. */
  stderr?: string;
  /** The status, a whole number. Its low eight bits count, as for a Unix process. */
  exit: number;
}

/** Runs one program from a fresh state. */
export type Implementation = (request: Request) => Result | PromiseLike<Result>;

export interface Options {
  /** What the library cannot offer, such as `"fs"` or `"stdin"`. A worker is not sent the cases that need these. */
  without?: readonly string[];
}

/**
 * Makes this script a worker if its first argument is `--worker`, and otherwise a command that runs the file which
 * that argument names. It takes over the standard streams, and ends the process when the work is done.
 */
export function serve(implementation: Implementation, options?: Options): Promise<never>;
