// What a program has printed, as pieces of text in the order of printing.

/** @typedef {{ stream: "stdout" | "stderr" | "stdin" | "cut", text: string }} Piece */

const CLEAR = "\x1b[2J\x1b[H";
const MOST_LINES = 2000;
const MOST_CHARACTERS = 100_000;

/** @type {(pieces: Piece[], piece: Piece) => void} */
export function append(pieces, { stream, text }) {
  const last = pieces.at(-1);
  if (last?.stream === stream) last.text += text;
  else pieces.push({ stream, text });
}

/** The end of the output, as much as a page can show quickly. @type {(pieces: Piece[]) => Piece[]} */
export function tail(pieces) {
  /** @type {Piece[]} */
  const kept = [];
  let [lines, characters] = [MOST_LINES, MOST_CHARACTERS];
  for (const { stream, text } of pieces.toReversed()) {
    const shown = text
      .slice(Math.max(0, text.length - characters))
      .split("\n")
      .slice(-lines - 1);
    const end = stream === "cut" ? "" : shown.join("\n");
    if (end) kept.push({ stream, text: end });
    if (end.length < text.length) {
      kept.push({ stream: "cut", text: "Earlier output is not shown.\n" });
      break;
    }
    lines -= shown.length - 1;
    characters -= text.length;
  }
  return kept.reverse();
}

/** What is left after the last `clear`. @type {(pieces: Piece[]) => Piece[]} */
export function afterClear(pieces) {
  const index = pieces.findLastIndex(({ stream, text }) => stream === "stdout" && text.includes(CLEAR));
  if (index < 0) return pieces;
  const { stream, text } = pieces[index];
  return [{ stream, text: text.slice(text.lastIndexOf(CLEAR) + CLEAR.length) }, ...pieces.slice(index + 1)];
}
