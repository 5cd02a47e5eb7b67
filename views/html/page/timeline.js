// A lane for each process, along time or steps. Only the lanes in sight are drawn.
import { button, html, onKeys, panel, scroller } from "./dom.js";
import { clamp } from "./format.js";
import { ABSENT, INSIDE, OUTSIDE, sharesOf, WAITING } from "./shares.js";

/**
 * @typedef {object} TimelinePlan
 * @property {string} title
 * @property {import("./shares.js").Lane[]} lanes
 * @property {{time: number, lane?: number, wrong?: boolean}[]} moments in order; the player's
 * @property {number} end
 * @property {Slices} [slices]
 * @property {(string | undefined)[]} legend by phase
 * @property {(time: number, gap: number) => string} label for the axis
 * @property {(at: number) => void} seek
 */

/**
 * Size a canvas for sharp drawing, in CSS pixels.
 * @param {HTMLCanvasElement} canvas
 * @param {number} width
 * @param {number} height
 */
function blank(canvas, width, height) {
  canvas.width = Math.round(width * devicePixelRatio);
  canvas.height = Math.round(height * devicePixelRatio);
  canvas.style.width = `${width}px`;
  canvas.style.height = `${height}px`;
  const pen = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
  pen.scale(devicePixelRatio, devicePixelRatio);
  pen.textBaseline = "middle";
  return pen;
}

/**
 * @param {CanvasRenderingContext2D} pen
 * @param {string} ink
 * @param {string} paper
 */
function hatching(pen, ink, paper) {
  const tile = html("canvas", { width: 6, height: 6 });
  const tilePen = /** @type {CanvasRenderingContext2D} */ (tile.getContext("2d"));
  tilePen.fillStyle = paper;
  tilePen.fillRect(0, 0, 6, 6);
  tilePen.strokeStyle = ink;
  tilePen.lineWidth = 1.5;
  tilePen.stroke(new Path2D("M-1 7L7 -1M-1 1L1 -1M5 7L7 5"));
  return pen.createPattern(tile, "repeat") ?? ink;
}

/**
 * Call `draw` once for each stretch of columns that have the same height.
 * @param {number} columns
 * @param {(column: number) => number} heightOf
 * @param {(column: number, width: number, height: number) => void} draw
 */
function stretches(columns, heightOf, draw) {
  for (let start = 0, end = 1; start < columns; start = end++) {
    const height = heightOf(start);
    while (end < columns && heightOf(end) === height) end++;
    if (height > 0) draw(start, end - start, height);
  }
}

export class Timeline {
  #at = 0;
  #start = 0;
  #squeezed = false;
  /** In CSS pixels; #draw measures them. */
  #size = { names: 0, columns: 1, lane: 1 };

  /** @param {TimelinePlan} plan */
  constructor(plan) {
    this.plan = plan;
    this.end = Math.max(plan.end, 1);
    this.span = this.end;
    this.axis = html("canvas", "axis");
    this.canvas = html("canvas", {
      role: "img",
      "aria-label": `${plan.title}: a lane for each process`,
    });
    this.spot = html("div", "spot");
    this.cursor = html("div", "cursor");
    this.sheet = html("div", "sheet", this.canvas, this.spot, this.cursor);
    this.box = scroller("Lanes", this.sheet);
    this.element = panel("timeline", plan.title, [this.axis, this.box], this.#tools());
    this.element.style.setProperty("--lanes", `${plan.lanes.length}`);

    const redraw = () => this.#draw();
    const refit = () => {
      this.#draw();
      this.#revealLane();
    };
    new ResizeObserver(() => requestAnimationFrame(refit)).observe(this.box);
    document.addEventListener("themechange", redraw);
    this.box.addEventListener("scroll", redraw);
    this.sheet.addEventListener("click", (event) => this.#point(event));
    this.sheet.addEventListener("mousemove", (event) => event.buttons === 1 && this.#point(event));
  }

  #tools() {
    const closer = () => this.#zoom(this.span / 2);
    const further = () => this.#zoom(this.span * 2);
    const whole = () => this.#zoom(this.end);
    const squeeze = button(
      "All lanes",
      () => {
        this.#squeezed = !this.#squeezed;
        squeeze.setAttribute("aria-pressed", `${this.#squeezed}`);
        this.#draw();
      },
      { "aria-pressed": "false" },
    );
    const phases = new Set(
      this.plan.lanes.flatMap(({ changes }) => changes.filter((_, i) => i % 2)),
    );
    const keys = this.plan.legend.map(
      (text, phase) =>
        text && (phase === OUTSIDE || phases.has(phase)) && html("li", `phase-${phase}`, text),
    );
    onKeys(this.box, { "+": closer, "=": closer, "-": further, 0: whole });
    return [
      html("ul", "legend", keys),
      html(
        "div",
        "tools",
        this.plan.lanes.length > 16 && squeeze,
        button("−", further, { "aria-label": "Zoom out", title: "Zoom out (-)" }),
        button("+", closer, { "aria-label": "Zoom in", title: "Zoom in (+)" }),
        button("Fit", whole, { title: "From start to end (0)" }),
      ),
    ];
  }

  /** @param {number} span */
  #zoom(span) {
    this.span = clamp(span, Math.min(4, this.end), this.end);
    this.#start = clamp(this.plan.moments[this.#at].time - this.span / 2, 0, this.end - this.span);
    this.#draw();
  }

  /** @param {number} time */
  #x(time) {
    return this.#size.names + ((time - this.#start) / this.span) * this.#size.columns;
  }

  /**
   * Go to the moment that is closest to a click; on its own lane, if there is one near.
   * @param {MouseEvent} event
   */
  #point(event) {
    const { left, top } = this.sheet.getBoundingClientRect();
    const lane = Math.floor((event.clientY - top) / this.#size.lane);
    const distances = this.plan.moments.map(
      (moment) =>
        Math.abs(this.#x(moment.time) - event.clientX + left) + (moment.lane === lane ? 0 : 8),
    );
    this.plan.seek(distances.indexOf(Math.min(...distances)));
  }

  /** @param {number} at */
  show(at) {
    const { time } = this.plan.moments[at];
    this.#at = at;
    if (time < this.#start || time > this.#start + this.span) this.#zoom(this.span);
    this.#revealLane();
    this.#placeCursor();
  }

  #revealLane() {
    const { lane } = this.plan.moments[this.#at];
    if (lane === undefined || !this.sheet.style.height) return;
    const top = lane * this.#size.lane - this.box.scrollTop;
    if (top < 0 || top + this.#size.lane > this.box.clientHeight + 1)
      this.box.scrollTop += top - this.box.clientHeight / 2;
  }

  #placeCursor() {
    const { time, lane } = this.plan.moments[this.#at];
    this.cursor.style.left = `${this.#x(time)}px`;
    this.spot.hidden = lane === undefined;
    this.spot.style.top = `${(lane ?? 0) * this.#size.lane}px`;
    this.spot.style.height = `${this.#size.lane}px`;
  }

  #draw() {
    const { clientWidth: width, clientHeight: height, scrollTop } = this.box;
    if (!width || !height) return;
    const { lanes } = this.plan;
    const style = getComputedStyle(this.box);
    const colour = (/** @type {string} */ name) => style.getPropertyValue(`--${name}`);
    const em = Number.parseFloat(style.fontSize);
    const lane = clamp(height / lanes.length, this.#squeezed ? 0 : em, 4 * em);
    const pen = blank(this.canvas, width, Math.min(height, lane * lanes.length));

    pen.font = `${clamp(0.8 * lane, 0.75 * em, 0.9 * em)}px ${style.fontFamily}`;
    const longest = lanes.reduce((a, { name }) => (name.length >= a.length ? name : a), "");
    const names = Math.round(Math.min(width / 3, pen.measureText(longest).width + 1.2 * em));
    this.#size = { names, columns: Math.max(1, Math.floor(width - names - em)), lane };
    this.sheet.style.height = `${Math.floor(lane * lanes.length)}px`;
    this.#drawAxis(pen, colour, width, em);

    const waiting = hatching(pen, colour("waiting"), colour("waiting-wash"));
    const named = Math.ceil((0.9 * em) / lane);
    pen.translate(0, -scrollTop);
    for (
      let i = Math.floor(scrollTop / lane);
      i < lanes.length && i * lane < scrollTop + height;
      i++
    ) {
      pen.fillStyle = colour("ink");
      if (i % named === 0)
        pen.fillText(lanes[i].name, 0.4 * em, (i + named / 2) * lane, names - 0.8 * em);
      this.#drawLane(pen, i, { line: colour("rule-strong"), waiting, inside: colour("busy") });
    }
    this.#drawMarks(pen, colour, em);
    this.#placeCursor();
  }

  /**
   * @param {CanvasRenderingContext2D} grid the lanes' pen
   * @param {(name: string) => string} colour
   * @param {number} width
   * @param {number} em
   */
  #drawAxis(grid, colour, width, em) {
    const pen = blank(this.axis, width, 1.3 * em);
    const least = Math.max(1, (this.span * (this.span < 1000 ? 3 : 6) * em) / this.#size.columns);
    const power = 10 ** Math.floor(Math.log10(least));
    const gap = power * ([1, 2, 5].find((times) => times * power >= least) ?? 10);
    pen.font = grid.font;
    pen.textAlign = "center";
    pen.fillStyle = colour("faint");
    grid.fillStyle = colour("rule");
    for (
      let time = Math.ceil(this.#start / gap) * gap;
      time <= this.#start + this.span;
      time += gap
    ) {
      const label = this.plan.label(time, gap);
      const half = pen.measureText(label).width / 2;
      if (this.#x(time) + half <= width) pen.fillText(label, this.#x(time), 0.65 * em);
      grid.fillRect(Math.round(this.#x(time)), 0, 1, this.box.clientHeight);
    }
  }

  /**
   * A column that is shared between phases is shared in height too.
   * @param {CanvasRenderingContext2D} pen
   * @param {number} index
   * @param {{line: string, waiting: string | CanvasPattern, inside: string}} inks
   */
  #drawLane(pen, index, inks) {
    const { names, columns, lane } = this.#size;
    const { slices, lanes } = this.plan;
    const view = { start: this.#start, span: this.span, columns };
    const shares = sharesOf(
      lanes[index],
      view,
      this.end,
      slices && { ...slices, letters: slices.shares[index] },
    );
    const full = Math.max(1, Math.round(0.62 * lane));
    const middle = Math.round((index + 0.5) * lane);
    const pixels = (/** @type {number} */ share) =>
      share > 0 ? clamp(Math.round(share * full), Math.min(3, full), full) : 0;
    /** @type {[string | CanvasPattern, (column: number) => number][]} */
    const layers = [
      [inks.line, (x) => (lane >= 4 && shares[ABSENT][x] < 0.5 ? 2 : 0)],
      [inks.waiting, (x) => pixels(shares[WAITING][x] && shares[WAITING][x] + shares[INSIDE][x])],
      [inks.inside, (x) => pixels(shares[INSIDE][x])],
    ];
    for (const [ink, heightOf] of layers) {
      pen.fillStyle = ink;
      stretches(columns, heightOf, (x, width, height) =>
        pen.fillRect(names + x, middle - Math.ceil(height / 2), width, height),
      );
    }
  }

  /**
   * A dot for each moment, where they are few enough to tell apart, and a cross for what went wrong.
   * @param {CanvasRenderingContext2D} pen
   * @param {(name: string) => string} colour
   * @param {number} em
   */
  #drawMarks(pen, colour, em) {
    const { lane, columns } = this.#size;
    const inSight = (/** @type {{time: number}} */ { time }) =>
      time >= this.#start && time <= this.#start + this.span;
    const moments = this.plan.moments.filter(
      (moment) => moment.lane !== undefined && inSight(moment),
    );
    const deaths = this.plan.lanes.flatMap(({ end }, i) =>
      end === undefined ? [] : [{ time: end, lane: i }],
    );
    const dots = new Path2D();
    const crosses = new Path2D();
    const arm = 0.3 * em;
    const counts = this.plan.lanes.map(() => 0);

    for (const { lane: i = 0 } of moments) counts[i]++;
    for (const { time, lane: i = 0 } of moments) {
      if (lane < em || counts[i] * em > 2 * columns) continue;
      dots.moveTo(this.#x(time) + 0.17 * em, (i + 0.5) * lane);
      dots.arc(this.#x(time), (i + 0.5) * lane, 0.17 * em, 0, 2 * Math.PI);
    }
    for (const { time, lane: i = 0 } of [
      ...moments.filter((m) => m.wrong),
      ...deaths.filter(inSight),
    ]) {
      for (const slope of [-arm, arm]) {
        crosses.moveTo(this.#x(time) - arm, (i + 0.5) * lane - slope);
        crosses.lineTo(this.#x(time) + arm, (i + 0.5) * lane + slope);
      }
    }
    pen.lineCap = "round";
    pen.strokeStyle = colour("panel");
    pen.lineWidth = 2;
    pen.stroke(dots);
    pen.fillStyle = colour("ink");
    pen.fill(dots);
    pen.lineWidth = 0.4 * em;
    pen.stroke(crosses);
    pen.strokeStyle = colour("wrong");
    pen.lineWidth = 0.17 * em;
    pen.stroke(crosses);
  }
}
