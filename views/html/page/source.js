// A solution's source, with the line that has just run and the line that each process is at.
import { button, html, panel, refill, reveal, scroller } from "./dom.js";

const TOKENS = new RegExp(
  [
    /(?<comment>\/\*[\s\S]*?(?:\*\/|$)|\/\/.*)/,
    /(?<claim>\.breaks\s*=\s*\{[^}]*\}|\.summary\s*=(?:\s*"(?:\\.|[^"\\\n])*")+)/,
    /(?<string>"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*')/,
    /(?<keyword>\b(?:break|case|continue|default|do|else|for|goto|if|return|switch|while)\b)/,
    /(?<operation>\b(?:(?:lab|pthread|sem|atomic|mq)_\w+|fork|wait|waitpid|semop|kill|pause)(?=\s*\())/,
    /\w+|[\s\S]/,
  ]
    .map((pattern) => pattern.source)
    .join("|"),
  "g",
);

/**
 * @param {string} text
 * @returns {HTMLElement[]} a line in each
 */
function highlight(text) {
  const lines = [html("code")];
  for (const match of text.replace(/\r\n?/g, "\n").trimEnd().matchAll(TOKENS)) {
    const kind = Object.entries(match.groups ?? {}).find(([, found]) => found)?.[0];
    for (const [index, part] of match[0].split("\n").entries()) {
      if (index > 0) lines.push(html("code"));
      if (part) lines.at(-1)?.append(kind ? html("span", kind, part) : part);
    }
  }
  for (const line of lines) {
    // A line that is too long folds, and goes on to the right of where it began.
    const indent = (line.textContent ?? "").replaceAll("\t", "    ").search(/\S|$/);
    line.style.setProperty("--indent", `${Math.min(indent, 16) + 2}ch`);
    line.normalize();
  }
  return lines;
}

export class Source {
  /** @type {HTMLElement[]} */
  #listings = [];
  /** @type {Place | undefined} */
  #ran;
  /** @type {{place: Place, tag: HTMLElement}[]} */
  #markers = [];
  #file = 0;

  /** @param {SourceFile[]} files */
  constructor(files) {
    this.files = files;
    this.tabs = files.map(({ name }, index) => button(name, () => this.#open(index)));
    this.box = scroller("Source text");
    this.element = panel("source", "Source", this.box, html("div", "tools", this.tabs));
  }

  /**
   * @param {Place | undefined} ran
   * @param {Place | undefined} wanted what to bring into sight
   * @param {{place: Place, tag: HTMLElement}[]} markers
   */
  show(ran, wanted, markers) {
    this.#ran = ran;
    this.#markers = markers;
    this.#open(wanted?.file ?? this.#file, wanted?.line);
  }

  /**
   * @param {number} file
   * @param {number} [line]
   */
  #open(file, line) {
    if (!this.files[file]) return;
    this.#listings[file] ??= html(
      "ol",
      "listing",
      highlight(this.files[file].text).map((code) => html("li", {}, html("span", "gutter"), code)),
    );
    const listing = this.#listings[file];
    const rowAt = (/** @type {Place | undefined} */ place) =>
      place?.file === file ? listing.children[place.line - 1] : undefined;

    this.#file = file;
    for (const [index, tab] of this.tabs.entries())
      tab.setAttribute("aria-pressed", `${index === file}`);
    if (!listing.isConnected) refill(this.box, listing);
    for (const old of listing.querySelectorAll(".tag")) old.remove();
    listing.querySelector("[aria-current]")?.removeAttribute("aria-current");
    rowAt(this.#ran)?.setAttribute("aria-current", "step");
    for (const { place, tag } of this.#markers) rowAt(place)?.firstElementChild?.append(tag);
    reveal(this.box, line ? listing.children[line - 1] : listing.querySelector(".tag"));
  }
}
