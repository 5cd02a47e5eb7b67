// A tree of processes as boxes and lines, at some moment of its life.
import { reveal, scroller, svg } from "./dom.js";

/**
 * @typedef {object} Standing
 * @property {"unborn" | "running" | "orphan" | "zombie" | "reaped"} state
 * @property {number | undefined} parent its pid
 */

const BOX_HEIGHT = 52;
const LEVEL_HEIGHT = 78;

export class TreeDrawing {
  /**
   * @param {Life[]} lives parents before their children
   * @param {number} supervisor its pid
   */
  constructor(lives, supervisor) {
    const all = [{ name: "supervisor", pid: supervisor, orphan: false }, ...lives];
    this.lives = lives;
    this.width = Math.max(88, 16 + 10 * Math.max(...lives.map(({ name }) => name.length)));
    /** @type {Map<number | undefined, {x: number, y: number}>} the top middle of each box */
    this.places = new Map();
    const { width, height } = this.#layOut(supervisor);

    this.isWide = width > 2 * height;
    this.nodes = all.map((life) => this.#box(life));
    this.links = lives.map(() => svg("path"));
    const drawing = svg(
      "svg",
      {
        class: "process-tree",
        viewBox: `0 0 ${width} ${height}`,
        role: "img",
        "aria-label": "Who is whose parent",
      },
      this.links,
      this.nodes,
    );
    // It grows to fill its panel, and shrinks only as far as it can still be read.
    drawing.setAttribute(
      "style",
      `min-width: calc(${width} * var(--least)); min-height: calc(${height} * var(--least)); max-height: ${height / 9}rem`,
    );
    this.element = scroller("Drawing of the tree", drawing);
  }

  /**
   * Leaves stand side by side, and a parent over the middle of its children.
   * @param {number} supervisor
   */
  #layOut(supervisor) {
    const pitch = this.width + 12;
    let leaves = 0;
    let height = 0;
    /** @type {(pid: number, y: number) => number} */
    const place = (pid, y) => {
      const below = this.lives
        .filter((life) => (life.ppid ?? supervisor) === pid)
        .map((child) => place(child.pid, y + LEVEL_HEIGHT));
      const x = below.length ? (below[0] + below[below.length - 1]) / 2 : (leaves++ + 0.5) * pitch;
      this.places.set(pid, { x, y });
      height = Math.max(height, y + BOX_HEIGHT + 4);
      return x;
    };
    place(supervisor, 4);
    return { width: leaves * pitch, height };
  }

  /** @param {Life} life */
  #box({ name, pid }) {
    const { x, y } = this.places.get(pid) ?? { x: 0, y: 0 };
    return svg(
      "g",
      { class: "node", transform: `translate(${x} ${y})`, "data-name": name },
      svg("rect", { x: -this.width / 2, width: this.width, height: BOX_HEIGHT, rx: 8 }),
      svg("text", { class: "name", y: 18 }, name),
      svg("text", { class: "pid", y: 32 }, `pid ${pid}`),
      svg("text", { class: "state", y: 46 }),
    );
  }

  /**
   * @param {Life} life
   * @param {number | undefined} parent
   */
  #link(life, parent) {
    const to = this.places.get(life.pid);
    const from = this.places.get(parent);
    if (!from || !to) return "";
    if (parent === life.ppid)
      return `M${from.x} ${from.y + BOX_HEIGHT}v${(LEVEL_HEIGHT - BOX_HEIGHT) / 2}H${to.x}V${to.y}`;
    // An adopted child's line goes round the generations between.
    const side = to.x < from.x ? -1 : 1;
    const level = from.y + BOX_HEIGHT / 2;
    const edge = from.x + (side * this.width) / 2;
    const wide = to.x + (side * (this.width + 8)) / 2;
    return `M${edge} ${level}H${wide}V${to.y - 7}H${to.x}V${to.y}`;
  }

  /**
   * @param {Standing[]} standings one for each life
   * @param {number | undefined} current
   */
  show(standings, current) {
    for (const [index, { state, parent }] of standings.entries()) {
      const life = this.lives[index];
      const node = this.nodes[index + 1];
      node.setAttribute("class", `node ${state}${index === current ? " current" : ""}`);
      if (node.lastChild) node.lastChild.textContent = state === "unborn" ? "not yet" : state;
      this.links[index].setAttribute("d", this.#link(life, parent));
      this.links[index].setAttribute(
        "class",
        `link ${state}${parent === life.ppid ? "" : " adopted"}`,
      );
    }
    reveal(this.element, this.nodes[(current ?? -1) + 1]);
  }
}
