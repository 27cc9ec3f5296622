// Colours Dash, a line at a time, with the class names that the theme gives to other languages.

const WORD = String.raw`[\w$&-][\w$&#-]*`;
const STRING = String.raw`"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'`;
const INSERTION = String.raw`\\.|(?<nv>\$\?|\$\{[^}]{0,100}\}|\$\w+)`;
const KEYWORD = /^(var|if|else|for|while|label|goto|exit|break|continue|end)$/;
const START = new RegExp(`^(\\s*)(${WORD})?`);
const EXPRESSION = new RegExp(
  String.raw`(?<c>#.*)|(?<s>${STRING})|(?:(?<m>-?\d+(?:\.\d+)?)|(?<kc>true|false|null|\$\?)|(?<k>if|in|to))(?![\w$#])|${WORD}`,
  "g",
);
const ARGUMENT = new RegExp(String.raw`(?<=\s)(?<c>#.*)|(?<=^|\s)(?<s>${STRING})|${INSERTION}`, "g");
const IN_STRING = new RegExp(INSERTION, "g");
/** A longer line stays plain, because an unclosed quote makes the patterns slow. */
const MOST_CHARACTERS = 2000;

/** @type {(className: string, ...children: (Node | string)[]) => HTMLElement} */
export function span(className, ...children) {
  const element = Object.assign(document.createElement("span"), { className });
  element.append(...children);
  return element;
}

/** Wraps what each named group matches in a span of that class. @type {(text: string, pattern: RegExp) => (Node | string)[]} */
export function mark(text, pattern) {
  const nodes = [];
  let done = 0;
  for (const { 0: token, index, groups = {} } of text.matchAll(pattern)) {
    const name = Object.keys(groups).find((name) => groups[name]);
    if (!name) continue;
    nodes.push(text.slice(done, index), span(name, ...(name === "s" ? mark(token, IN_STRING) : [token])));
    done = index + token.length;
  }
  return [...nodes, text.slice(done)];
}

/**
 * Boxes that are laid out apart. In one run, mixed directions or combining marks take quadratic time.
 * @type {(text: string) => (Node | string)[]}
 */
export const boxes = (text) => mark(text, /(?<box>[^\n]{1,1000})/gu);

/** @type {(line: string) => (Node | string)[]} */
export function highlight(line) {
  if (line.length > MOST_CHARACTERS) return [line];
  const [start = "", indentation = "", word = ""] = START.exec(line) ?? [];
  const isCommand = word !== "" && !KEYWORD.test(word);
  const rest = mark(line.slice(start.length), isCommand ? ARGUMENT : EXPRESSION);
  return [indentation, span(isCommand ? "nf" : "k", word), ...rest];
}

/** The keys of a case. @type {(line: string) => (Node | string)[]} */
export const highlightKey = (line) => mark(line, /^(?<k>[a-z-]+:)|^(?<c>\|)/g);
