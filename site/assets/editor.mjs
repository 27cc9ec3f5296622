// The program's text area. Its own text is invisible, and a coloured copy lies under it.

import { boxes, highlight, span } from "./highlight.mjs";

const area = /** @type {HTMLTextAreaElement} */ (document.getElementById("program"));
const copy = /** @type {HTMLElement} */ (document.getElementById("lines"));
/** Beyond this, colours would make typing slow. */
const MOST_LINES = 2000;

const lineHeight = () => Number.parseFloat(getComputedStyle(area).lineHeight);

/**
 * Cuts the lines that could freeze a text area, which cannot be split into boxes.
 * @type {(text: string) => string}
 */
export const abridge = (text) =>
  text.replace(/[^\r\n]+/g, (line) => (line.replace(/[ -~]/g, "").length > 2000 ? `${line.slice(0, 200)}…` : line));

export function paint() {
  const lines = area.value.split("\n");
  if (lines.length > MOST_LINES) return copy.replaceChildren(span("plain", ...boxes(area.value), "\n"));
  copy.replaceChildren(...lines.map((line) => span("line", ...highlight(line), "\n")));
}

/** @type {(line: number) => void} */
export function markFault(line) {
  copy.querySelectorAll(".line")[line - 1]?.classList.add("fault");
}

/** @type {(line: number) => void} */
export function goTo(line) {
  const offset = area.value.split("\n", line - 1).reduce((sum, text) => sum + text.length + 1, 0);
  area.setSelectionRange(offset, offset);
  area.focus();
  area.scrollTo(0, lineHeight() * line - area.clientHeight / 2);
}

area.addEventListener("scroll", () => {
  copy.style.translate = `${-area.scrollLeft}px ${-area.scrollTop}px`;
});
area.addEventListener("input", paint);
// Tab is left to move the focus, so Enter does the indenting.
area.addEventListener("keydown", (event) => {
  if (event.key !== "Enter" || event.ctrlKey || event.metaKey || event.isComposing || area.readOnly) return;
  const line = area.value.slice(0, area.selectionStart).split("\n").at(-1) ?? "";
  const [, indentation, header] = /^([ \t]*)((?:if|else|for|while)(?![\w$&#-]))?/.exec(line) ?? [];
  // Unlike setting the value, this can be undone.
  if (!document.execCommand("insertText", false, `\n${indentation}${header ? "    " : ""}`)) return;
  event.preventDefault();
  const bottom = lineHeight() * (area.value.slice(0, area.selectionStart).split("\n").length + 1);
  area.scrollTo(0, Math.max(area.scrollTop, bottom - area.clientHeight));
});
