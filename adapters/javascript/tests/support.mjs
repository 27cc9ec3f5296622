import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { mkdtempSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

export const scratch = realpathSync(mkdtempSync(join(tmpdir(), "adapter-")));
process.on("exit", () => rmSync(scratch, { recursive: true }));

export const adapter = new URL("../adapter.mjs", import.meta.url);
/** An implementation whose programs are JavaScript functions, so that each test can bring its own. */
export const evaluator = fileURLToPath(new URL("evaluator.mjs", import.meta.url));

let files = 0;
export function file(text, extension = "txt") {
  const path = join(scratch, `${files++}.${extension}`);
  writeFileSync(path, text);
  return path;
}

export function node(args, options = {}) {
  const limits = { maxBuffer: 2 ** 27, timeout: 60_000 };
  const { stdout, stderr, status, error } = spawnSync(process.execPath, args, { ...limits, ...options });
  assert.ifError(error);
  return { stdout: stdout.toString(), stderr: stderr.toString(), exit: status };
}

/** Sends the requests to one worker, and gives its answers. */
export function work(...requests) {
  const lines = requests.map((request, id) => {
    const usual = { id, stdin: "", args: [], directory: scratch, env: {}, later: "field" };
    return `${JSON.stringify({ ...usual, ...request, program: String(request.program) })}\n`;
  });
  const { stdout, stderr, exit } = node([evaluator, "--worker"], { input: lines.join("") });
  assert.equal(exit, 0, stderr);
  const [greeting, ...answers] = stdout
    .trimEnd()
    .split("\n")
    .map((line) => JSON.parse(line));
  assert.deepEqual(greeting, { "dash-conform": 1, without: ["terminal"] });
  assert.equal(answers.length, requests.length);
  return answers.map(({ id, ...answer }, index) => {
    assert.equal(id, index);
    return answer;
  });
}

/** Runs a program as a command and twice in one worker, requires one result of all three, and gives it. */
export function bothWays(program, { stdin = "", args = [] } = {}) {
  const command = node([evaluator, file(String(program)), ...args], { input: stdin, cwd: scratch });
  const withoutStack = (result) => ({ ...result, stderr: result.stderr.replace(/^ +at .*\n/gm, "") });
  for (const answer of work({ program, stdin, args }, { program, stdin, args })) {
    assert.deepEqual(withoutStack(answer), withoutStack(command));
  }
  return withoutStack(command);
}
