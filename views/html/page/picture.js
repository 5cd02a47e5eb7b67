// A problem's own picture: a grid of characters, drawn so that it scales and its lines join.
import { refill, svg } from "./dom.js";

const CELL_WIDTH = 10;
const CELL_HEIGHT = 20;

/** As `enum tone`. */
const TONES = ["plain", "faint", "busy", "waiting", "wrong"];

/**
 * Paths from a cell's top left corner.
 * @type {Record<string, string>}
 */
const STROKES = {
  "─": "m0 10h10",
  "│": "m5 0v20",
  "┌": "m5 20v-5q0 -5 5 -5",
  "┐": "m5 20v-5q0 -5 -5 -5",
  "└": "m5 0v5q0 5 5 5",
  "┘": "m5 0v5q0 5 -5 5",
  "├": "m5 0v20m0 -10h5",
  "┤": "m5 0v20m0 -10h-5",
  "┬": "m0 10h10m-5 0v10",
  "┴": "m0 10h10m-5 0v-10",
  "┼": "m0 10h10m-5 -10v20",
  "╱": "m0 20l10 -20",
  "╲": "m0 0l10 20",
};
Object.assign(STROKES, {
  "╭": STROKES["┌"],
  "╮": STROKES["┐"],
  "╰": STROKES["└"],
  "╯": STROKES["┘"],
});

/**
 * @param {string[]} glyphs neighbours of one tone
 * @param {string} tone
 * @param {number} column
 * @param {number} row
 */
function drawRun(glyphs, tone, column, row) {
  const left = (/** @type {number} */ index) => (column + index) * CELL_WIDTH;
  const top = row * CELL_HEIGHT;
  const path = glyphs.map((g, i) => (STROKES[g] ? `M${left(i)} ${top}${STROKES[g]}` : "")).join("");
  const blocks = glyphs
    .map((g, i) => (g === "█" ? `M${left(i)} ${top + 3}h10v14h-10z` : ""))
    .join("");
  const letters = glyphs.map((glyph) => (STROKES[glyph] || glyph === "█" ? " " : glyph)).join("");
  const centres = glyphs.map((_, index) => left(index + 0.5)).join(" ");
  const lit = !path && !blocks && tone !== "plain" && tone !== "faint";
  const width = glyphs.length * CELL_WIDTH + 4;
  return svg(
    "g",
    { class: tone },
    lit && svg("rect", { x: left(0) - 2, y: top + 1, width, height: CELL_HEIGHT - 2, rx: 4 }),
    path && svg("path", { d: path }),
    blocks && svg("path", { class: "solid", d: blocks }),
    letters.trim() && svg("text", { x: centres, y: top + 15 }, letters),
  );
}

/**
 * @param {string} text
 * @param {string} tones a digit for each character
 * @param {number} row
 */
function drawRow(text, tones, row) {
  const glyphs = [...text];
  // The words of a phrase stay together, but numbers that stand side by side do not.
  const joins = (/** @type {number} */ x) =>
    glyphs[x] === " " &&
    tones[x - 1] === tones[x + 1] &&
    /\p{L}/u.test(glyphs[x - 1] + glyphs[x + 1]);
  const runs = [];
  for (let start = 0, end = 1; start < glyphs.length; start = end++) {
    if (glyphs[start] === " ") continue;
    while (
      end < glyphs.length &&
      (glyphs[end] === " " ? joins(end) && glyphs[end + 1] !== " " : tones[end] === tones[start])
    )
      end++;
    runs.push(drawRun(glyphs.slice(start, end), TONES[Number(tones[start])], start, row));
  }
  return runs;
}

export class Picture {
  /** @param {string[][]} frames each has two lines for a row: its characters, and their tones */
  constructor(frames) {
    let columns = 1;
    let rows = 1;
    for (const lines of frames) {
      for (let row = 0; 2 * row < lines.length; row++) {
        columns = Math.max(columns, lines[2 * row + 1].length);
        if (lines[2 * row]) rows = Math.max(rows, row + 1);
      }
    }
    this.frames = frames;
    this.element = svg("svg", {
      class: "scene",
      role: "img",
      viewBox: `-3 0 ${columns * CELL_WIDTH + 6} ${rows * CELL_HEIGHT}`,
    });
  }

  /** @param {number} at */
  show(at) {
    const lines = this.frames[at];
    const rows = lines.filter((_, index) => index % 2 === 0);
    const words = rows.join(" ").replace(/[\s─-╿]+/g, " ");
    this.element.setAttribute("aria-label", words.trim());
    refill(
      this.element,
      rows.flatMap((text, row) => drawRow(text, lines[2 * row + 1], row)),
    );
  }
}
