import { spawn } from "node:child_process";
import { createRequire } from "node:module";
import { constants } from "node:os";

const windows = process.platform === "win32";
/** @type {NodeJS.Signals[]} */
const SIGNALS = windows ? ["SIGINT", "SIGBREAK"] : ["SIGINT", "SIGTERM", "SIGHUP", "SIGQUIT"];

/**
 * Runs a binary from this platform's package, and ends as it does.
 * @param {string} command
 */
export function launch(command) {
  for (const signal of SIGNALS) {
    // On Windows the console has told the child already, and `kill` would end it before it could report.
    process.on(signal, () => windows || child.kill(signal));
  }
  const child = spawn(locate(command), process.argv.slice(2), { stdio: "inherit" });
  child.on("error", (error) => giveUp(command, error.message));
  child.on("exit", (status, signal) => {
    if (signal === null) process.exit(status);
    process.removeAllListeners(signal);
    process.kill(process.pid, signal);
    // Node outlives a few signals, such as SIGPIPE.
    process.exit(128 + constants.signals[signal]);
  });
}

/** @param {string} command */
function locate(command) {
  const binaries = `dash-conform-${process.platform}-${process.arch}`;
  try {
    return createRequire(import.meta.url).resolve(`${binaries}/bin/${command}${windows ? ".exe" : ""}`);
  } catch {
    const remedy = "Put its tarball beside that of dash-conform, and install again without --omit=optional.";
    return giveUp(command, `the package ${binaries} is not installed. ${remedy}`);
  }
}

/** @type {(command: string, reason: string) => never} */
function giveUp(command, reason) {
  console.error(`${command}: ${reason}`);
  process.exit(2);
}
