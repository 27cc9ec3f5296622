// The playground's controls. Programs and their output only ever enter the page as text.

import * as editor from "./editor.mjs";
import { boxes, highlightKey, mark, span } from "./highlight.mjs";
import * as link from "./link.mjs";
import * as runner from "./runner.mjs";
import { afterClear, append, tail } from "./screen.mjs";

/** @import { Opened } from "./link.mjs" */
/** @import { Piece } from "./screen.mjs" */

/** Typed as an input, whose properties cover all that is used here. */
const $ = (/** @type {string} */ id) => /** @type {HTMLInputElement} */ (document.getElementById(id));

/** What the link names, what it opened as, and what is running. @type {Opened} */
let original, /** @type {Opened} */ opened, /** @type {Opened} */ running;
/** @type {Piece[]} */
let screen = [];
let timer = 0;
let drawingTime = 0;

/** A text area turns CR into LF, so text that has not been edited is taken as it was opened. @returns {Opened} */
function current() {
  /** @type {(key: "program" | "stdin") => string} */
  const text = (key) =>
    $(key).readOnly || $(key).value === opened[key].replace(/\r\n?/g, "\n") ? opened[key] : $(key).value;
  return { ...opened, program: text("program"), stdin: text("stdin"), ask: $("ask").checked };
}

/** @type {(pieces: Piece[]) => void} */
function print(pieces) {
  for (const piece of pieces) append(screen, piece);
  // However slow the device, drawing leaves most of its time to the user.
  timer ||= window.setTimeout(draw, 15 + 4 * drawingTime);
}

function draw() {
  const start = performance.now();
  clearTimeout(timer);
  timer = 0;
  screen = tail(afterClear(screen));
  const output = $("output");
  const isAtEnd = output.scrollHeight - output.scrollTop - output.clientHeight < 40;
  output.replaceChildren(...screen.map(({ stream, text }) => span(stream, ...boxes(text))));
  if (isAtEnd) output.scrollTop = output.scrollHeight;
  drawingTime = performance.now() - start;
}

/** @type {(state: "running" | "waiting" | "ended", message: string) => void} */
function show(state, message) {
  draw();
  const focused = document.activeElement;
  $("status").textContent = message;
  $("stop").disabled = state === "ended";
  $("fault").hidden = true;
  // The question stays while an answer is worked on, so that a phone keeps its keyboard open.
  $("question").hidden = state === "ended" || (state === "running" && !running.answers?.length);
  $("question").dataset.state = state;
  if (state === "waiting") $("answer").focus();
  else if (focused?.matches("#stop:disabled, #question[hidden] *")) $("run").focus({ preventScroll: true });
}

async function proceed() {
  show("running", "Running…");
  const { exit, needsInput, failure } = await runner.run(running, print);
  if (needsInput) return show("waiting", "Waiting for input");
  show("ended", failure ? `The playground failed: ${failure}` : `Exit status ${exit}`);
  const last = screen.at(-1);
  const line = Number(last?.stream === "stderr" && /^Error on line (\d+):/m.exec(last.text)?.[1]);
  if (!line || $("program").readOnly || running.program !== current().program) return;
  editor.markFault(line);
  Object.assign($("fault"), { hidden: false, textContent: `Go to line ${line}`, onclick: () => editor.goTo(line) });
}

function start() {
  running = current();
  if (running.ask && /[^\n]$/.test(running.stdin)) running.stdin += "\n";
  screen = [];
  editor.paint();
  proceed();
}

/** Puts the program in the address if it fits, so that a reload or the Back button brings it back. */
function remember() {
  const hash = link.write(original, current());
  if (hash) history.replaceState(null, "", hash);
  return hash;
}

function run() {
  remember();
  start();
  $("terminal").scrollIntoView({ block: "nearest" });
}

function stop() {
  if ($("stop").disabled) return;
  runner.stop();
  show("ended", "Stopped");
}

/** @type {(text: string) => void} */
function answer(text) {
  if ($("question").dataset.state !== "waiting") return;
  running.answers = [...(running.answers ?? []), text];
  $("answer").value = "";
  print([{ stream: "stdin", text }]);
  proceed();
}

async function share() {
  try {
    const fits = remember();
    if (fits) await navigator.clipboard.writeText(location.href);
    $("status").textContent = fits ? "Link copied" : "The program and its input are too long for a link";
  } catch {
    $("status").textContent = "Copy the link from the address bar";
  }
}

async function open() {
  const { hash } = location;
  // The theme's own anchors, such as "Skip to content", hold no program.
  if (opened && hash && !hash.includes("=")) return;
  let problem = "";
  const found = await link.read(hash).catch((error) => {
    problem = `Cannot open the link: ${error.message}`;
    return link.read("#program=");
  });
  if (hash !== location.hash && location.hash.includes("=")) return;
  [original, opened] = found;
  const { name, description = "", expected = "", rule, written } = opened;
  const isLarge = written !== undefined;
  const [program, stdin] = (isLarge ? [written, ""] : [opened.program, opened.stdin]).map(editor.abridge);
  const readOnly = isLarge || program !== opened.program || stdin !== opened.stdin;
  Object.assign($("program"), { value: program, readOnly });
  Object.assign($("stdin"), { value: stdin, readOnly });
  const how = isLarge ? "with its repeats and input filled in" : "whole, but very long lines are shown cut";
  $("note").textContent = readOnly ? `Read-only: it runs ${how}` : "";
  $("ask").checked = opened.ask ?? false;
  $("examples").value = name?.startsWith("examples/") ? name : "";
  $("about").hidden = $("expectation").hidden = !rule;
  Object.assign($("origin"), { textContent: name, href: rule ?? "" });
  $("description").replaceChildren(...mark(description, /(?<code>`[^`]+`)/g));
  for (const code of $("description").children) code.textContent = code.textContent.slice(1, -1);
  $("expected").replaceChildren(...expected.split(/(?<=\n)/).flatMap(highlightKey));
  if (!problem) return start();
  runner.stop();
  screen = [];
  editor.paint();
  show("ended", problem);
}

await open();
addEventListener("hashchange", open);
$("run").onclick = run;
$("stop").onclick = stop;
$("share").onclick = share;
$("end").onclick = () => answer("");
$("question").onsubmit = (event) => {
  event.preventDefault();
  answer(`${$("answer").value}\n`);
};
$("examples").onchange = () => {
  if ($("examples").value) location.hash = `open=${$("examples").value}`;
};
$("program").onchange = $("stdin").onchange = remember;
addEventListener("keydown", (event) => {
  if (event.key === "Escape") stop();
  if (event.key !== "Enter" || !(event.ctrlKey || event.metaKey)) return;
  event.preventDefault();
  run();
});
