import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import { test } from "node:test";
import { fileURLToPath } from "node:url";

import { adapter, bothWays, evaluator, file, node, scratch, work } from "./support.mjs";

const printed = (stdout) => ({ stdout, stderr: "", exit: 0 });

test("a function may be synchronous or not", () => {
  const expected = { stdout: "out", stderr: "err", exit: 3 };
  assert.deepEqual(
    bothWays(() => ({ stdout: "out", stderr: "err", exit: 3 })),
    expected,
  );
  const later = () => new Promise((done) => setTimeout(done, 5, { stdout: "out", stderr: "err", exit: 3 }));
  assert.deepEqual(bothWays(later), expected);
});

test("the program, its input and its arguments arrive exactly", () => {
  const program = "\uFEFF(r) =>\r\n({ stdout: JSON.stringify([r.program, r.stdin, r.args]), exit: 0 })\r\u2028";
  const stdin = `\uFEFFa\r\nb\r\0\u2029${"€😀".repeat(40_000)}`;
  const args = ["--worker", "a b"];
  assert.deepEqual(JSON.parse(bothWays(program, { stdin, args }).stdout), [program, stdin, args]);
});

test("only LF ends a line of input", () => {
  const program = ({ readLine }) => ({ stdout: JSON.stringify(Array.from({ length: 7 }, readLine)), exit: 0 });
  const long = "€".repeat(100_000);
  const { stdout } = bothWays(program, { stdin: `a\rb\u2028c\n\n${long}\r\n\r\r\nlast\r` });
  assert.deepEqual(JSON.parse(stdout), ["a\rb\u2028c", "", long, "\r", "last\r", null, null]);
});

test("stdin is what readLine has left", () => {
  const program = (request) => ({ stdout: `${request.readLine()}|${request.stdin}|${request.stdin}`, exit: 0 });
  assert.deepEqual(bothWays(program, { stdin: "a\nb\n" }), printed("a|b\n|b\n"));
});

test("output larger than a pipe survives the exit", () => {
  const result = bothWays(() => ({ stdout: "é".repeat(2 ** 20), stderr: "e".repeat(2 ** 20), exit: 7 }));
  assert.deepEqual(result, { stdout: "é".repeat(2 ** 20), stderr: "e".repeat(2 ** 20), exit: 7 });
});

test("what the library prints by itself is the program's output, in order", () => {
  const result = bothWays(async ({ write, writeError }) => {
    console.log("one");
    write("two\n");
    process.stdout.write(Uint8Array.of(0xe2, 0x82));
    await new Promise((done) => process.stdout.write(Uint8Array.of(0xac), done));
    console.error("three");
    writeError("four\n");
    return { stdout: "five", stderr: "six", exit: 0 };
  });
  assert.deepEqual(result, { stdout: "one\ntwo\n€five", stderr: "three\nfour\nsix", exit: 0 });
});

test("a lone surrogate becomes U+FFFD", () => {
  const result = bothWays(() => ({ stdout: "\uD83Da😀", stderr: "\uDE00", exit: 0 }));
  assert.deepEqual(result, { stdout: "\uFFFDa😀", stderr: "\uFFFD", exit: 0 });
});

test("a status keeps its low eight bits", () => {
  assert.equal(bothWays(() => ({ exit: 256 })).exit, 0);
  assert.equal(bothWays(() => ({ exit: 300 })).exit, 44);
  assert.equal(bothWays(() => ({ exit: -1 })).exit, 255);
});

test("an exception, thrown now or later, is status 1 and keeps the output", () => {
  for (const body of [
    "throw new RangeError('oops')",
    "return Promise.reject(new RangeError('oops'))",
    "return new Promise(() => setTimeout(() => { throw new RangeError('oops') }))",
    "Promise.reject(new RangeError('oops')); return new Promise((done) => setTimeout(done, 1000))",
    "Promise.reject(new RangeError('oops')); return { exit: 0 }",
    "process.nextTick(() => { throw new RangeError('oops') }); return { exit: 0 }",
    "(async () => { await 1; await 2; process.nextTick(() => { throw new RangeError('oops') }) })(); return { exit: 0 }",
  ]) {
    const result = bothWays(`({ write }) => { write("before"); ${body} }`);
    assert.deepEqual(result, { stdout: "before", stderr: "RangeError: oops\n", exit: 1 });
  }
});

test("a result of the wrong shape, or none, is named", () => {
  for (const [program, complaint, status = 134] of [
    [() => "text", /must return \{ exit.*'text'/],
    [() => ({ exit: 1.5 }), /must return \{ exit.*1\.5/],
    [() => ({ stdout: 5, exit: 0 }), /output must be a string, not 5/, 1],
    [() => process.exit("fatal"), /needs a whole number, not 'fatal'/, 1],
    [() => Promise.reject("text"), /'text'/, 1],
    [() => new Promise(() => {}), /never settled/],
  ]) {
    const { stderr, exit } = bothWays(program);
    assert.match(stderr, complaint);
    assert.equal(exit, status);
  }
});

test("process.exit ends the program and not the worker", () => {
  const result = bothWays(() => {
    console.log("x".repeat(200_000));
    try {
      process.exit(4);
    } catch {
      console.log("too late");
    }
  });
  assert.deepEqual(result, { stdout: `${"x".repeat(200_000)}\n`, stderr: "", exit: 4 });
});

test("a timer left open neither keeps the process nor disturbs the next program", () => {
  const litter = () => {
    setInterval(() => {
      console.log("tick");
      throw new Error("tock");
    }, 1);
    return { exit: 0 };
  };
  const slow = () => new Promise((done) => setTimeout(done, 50, { stdout: "mine", exit: 0 }));
  assert.deepEqual(bothWays(litter), printed(""));
  assert.deepEqual(work({ program: litter }, { program: slow }), [printed(""), printed("mine")]);
});

test("a request's directory and environment hold for it alone", () => {
  const look = ({ directory, env }) => {
    const seen = [directory, process.cwd(), env.PWD, env.ADDED, process.env.PATH, env.LEAKED];
    process.env.LEAKED = "yes";
    process.chdir("..");
    return { stdout: JSON.stringify(seen), exit: 0 };
  };
  const parent = join(scratch, "..");
  const answers = work({ program: look, directory: parent, env: { ADDED: "é", PATH: null } }, { program: look });
  assert.deepEqual(
    answers.map(({ stdout }) => JSON.parse(stdout)),
    [
      [parent, parent, parent, "é", null, null],
      [scratch, scratch, scratch, null, process.env.PATH, null],
    ],
  );
});

test("a worker answers a program that prints for ever, and ends", () => {
  for (const [stream, print] of Object.entries({ stdout: "console.log", stderr: "writeError" })) {
    const flood = `({ writeError }) => { for (;;) try { ${print}("y".repeat(1000)) } catch {} }`;
    const [flooded] = work({ program: flood });
    assert.ok(flooded[stream].length > 2 ** 24);
    const [limited] = work({ program: flood, limits: { stdout: 5005, stderr: 5000 } });
    assert.equal(Math.floor(limited[stream].length / 1000), 6);
  }
});

test("a command holds a conversation", { timeout: 60_000 }, async () => {
  const program = ({ write, readLine }) => {
    write("name? ");
    return { stdout: `hi ${readLine()}`, exit: 0 };
  };
  const child = spawn(process.execPath, [evaluator, file(String(program))]);
  const exit = once(child, "exit");
  assert.equal(String(await once(child.stdout, "data")), "name? ");
  child.stdin.write("Ann\n");
  assert.equal(String(await once(child.stdout, "data")), "hi Ann");
  assert.deepEqual(await exit, [0, null]);
});

test("a command ends when its reader leaves", { timeout: 60_000 }, async () => {
  const child = spawn(process.execPath, [evaluator, file("() => { for (;;) console.log('y') }")]);
  await once(child.stdout, "data");
  child.stdout.destroy();
  assert.deepEqual(await once(child, "exit"), [141, null]);
});

test("the greeting has a line of its own, also from CommonJS", () => {
  const load = `const { serve } = require(${JSON.stringify(fileURLToPath(adapter))});`;
  const script = file(`${load} process.stdout.write("loading".repeat(50000)); serve(() => ({ exit: 0 }));`, "cjs");
  const { stdout } = node([script, "--worker"]);
  assert.equal(stdout, `${"loading".repeat(50_000)}\n{"dash-conform":1,"without":[]}\n`);
});

test("bad usage is status 2, with the cause", () => {
  for (const [args, input, cause] of [
    [[], "", /give the path of a program, or --worker/],
    [["missing.dash"], "", /no such file.*missing\.dash/],
    [["--worker"], "hello\n", /not valid JSON/],
    [["--worker"], '{"id":4}\n', /request 4 has no program/],
  ]) {
    const { stderr, exit } = node([evaluator, ...args], { input });
    assert.match(stderr, cause);
    assert.equal(exit, 2);
  }
});

test("process.exit() takes process.exitCode, which holds for one program", () => {
  const program = () => {
    process.exitCode = 3;
    process.exit();
  };
  assert.equal(bothWays(program).exit, 3);
  assert.equal(work({ program }, { program: () => process.exit() })[1].exit, 0);
});

test("a command ends at process.exit, whatever the library catches", () => {
  assert.equal(node([evaluator, file("() => { for (;;) try { process.exit(3) } catch {} }")]).exit, 3);
});

test("a broken character in bytes becomes U+FFFD, in its place", () => {
  const result = bothWays(() => {
    for (const data of [Uint8Array.of(0xe2), "a", Uint8Array.of(0xe2, 0x82)]) process.stdout.write(data);
    process.stderr.write(Uint8Array.of(0xc3));
    process.exit(0);
  });
  assert.deepEqual(result, { stdout: "\uFFFDa\uFFFD", stderr: "\uFFFD", exit: 0 });
});

test("a stream's write and end take an encoding and a callback", () => {
  const result = bothWays(async () => {
    process.stdout.write("c3a9", "hex");
    await new Promise((done) => process.stdout.end("aGk=", "base64", done));
    await new Promise((done) => process.stderr.end(done));
    return { exit: 0 };
  });
  assert.deepEqual(result, printed("éhi"));
});

test("a worker warns once that it drops what an earlier program's callback prints", () => {
  const litter = () => {
    setInterval(() => console.log("tick"), 1);
    return { exit: 0 };
  };
  const slow = () => new Promise((done) => setTimeout(done, 50, { exit: 0 }));
  const input = [litter, slow, slow].map((program, id) => `${JSON.stringify({ id, program: String(program) })}\n`);
  const { stderr } = node([evaluator, "--worker"], { input: input.join("") });
  assert.match(stderr, /^[^\n]*dropped[^\n]*earlier program[^\n]*\n$/);
});

test("a worker logs what an earlier program's callback throws", () => {
  const litter = () => {
    setTimeout(() => null.field, 10);
    return { exit: 0 };
  };
  const slow = () => new Promise((done) => setTimeout(done, 50, { exit: 0 }));
  const input = [litter, slow].map((program, id) => `${JSON.stringify({ id, program: String(program) })}\n`);
  assert.match(node([evaluator, "--worker"], { input: input.join("") }).stderr, /^TypeError.*\n {4}at /);
});

test("a worker logs what is thrown just after its function has returned", () => {
  const litter = () => {
    setImmediate(() => null.field);
    return { exit: 0 };
  };
  const input = `${JSON.stringify({ id: 0, program: String(litter) })}\n`;
  assert.match(node([evaluator, "--worker"], { input }).stderr, /^TypeError/);
  assert.deepEqual(bothWays(litter), printed(""));
});

test("a worker logs the stack of what is thrown as it ends", () => {
  const litter = () => {
    process.on("exit", () => null.field);
    return { exit: 0 };
  };
  const input = `${JSON.stringify({ id: 0, program: String(litter) })}\n`;
  assert.match(node([evaluator, "--worker"], { input }).stderr, /^TypeError.*\n {4}at /);
});

test("a worker outlives an `exit` that was imported by name", () => {
  const imports = `import { exit } from "node:process"; import { serve } from ${JSON.stringify(adapter)};`;
  const { stdout, exit } = node([file(`${imports} serve(() => exit(3));`, "mjs"), "--worker"], {
    input: `${JSON.stringify({ id: 0, program: "" })}\n`,
  });
  assert.equal(exit, 0);
  assert.match(stdout, /"exit":3/);
});
