import assert from "node:assert/strict";
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { cpSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { test } from "node:test";

/** Lays out the launcher as npm would, with a shell script for the binary, and gives the launcher's path. */
function install(context, script, mode = 0o755) {
  const root = mkdtempSync(join(tmpdir(), "launcher-"));
  context.after(() => rmSync(root, { recursive: true }));
  const launchers = join(root, "node_modules/dash-conform/bin");
  cpSync(new URL("../bin", import.meta.url), launchers, { recursive: true });
  if (script) {
    const binaries = join(root, `node_modules/dash-conform-${process.platform}-${process.arch}/bin`);
    mkdirSync(binaries, { recursive: true });
    writeFileSync(join(binaries, "dash-conform"), `#!/bin/sh\n${script}\n`, { mode });
  }
  return join(launchers, "dash-conform.mjs");
}

const run = (args, input) => spawnSync(process.execPath, args, { input, encoding: "utf8" });

test("arguments, streams and the status pass through", (context) => {
  const launcher = install(context, 'printf "[%s]" "$@"; cat >&2; exit 42');
  const { stdout, stderr, status } = run([launcher, "a b", "", "$HOME"], "input");
  assert.deepEqual([stdout, stderr, status], ["[a b][][$HOME]", "input", 42]);
});

test("a signal reaches the binary, which decides the status", { timeout: 60_000 }, async (context) => {
  for (const signal of ["INT", "TERM", "HUP", "QUIT"]) {
    const launcher = install(context, `trap 'exit 77' ${signal}; echo ready; read line`);
    const child = spawn(process.execPath, [launcher]);
    context.after(() => child.stdin.end());
    await once(child.stdout, "data");
    child.kill(`SIG${signal}`);
    assert.deepEqual(await once(child, "exit"), [77, null]);
  }
});

test("death by a signal is passed back", (context) => {
  assert.equal(run([install(context, "kill -TERM $$")]).signal, "SIGTERM");
  assert.equal(run([install(context, "kill -KILL $$")]).signal, "SIGKILL");
  assert.equal(run([install(context, "kill -PIPE $$")]).status, 141);
});

test("a binary that is missing or cannot start is status 2, with the cause", (context) => {
  const missing = run([install(context)]);
  assert.match(missing.stderr, /the package dash-conform-\w+-\w+ is not installed/);
  const unfit = run([install(context, "exit 0", 0o644)]);
  assert.match(unfit.stderr, /EACCES/);
  assert.deepEqual([missing.status, unfit.status], [2, 2]);
});
