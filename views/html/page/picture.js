// A problem's scene, in SVG. A thing keeps its element from one moment to the next, so that the
// style sheet can make it glide to its new place.
import { refill, svg } from "./dom.js";
import { hueOf } from "./format.js";
import { LAYOUTS, outlineOf } from "./layouts.js";
import { fitted, SHAPES } from "./shapes.js";

/** @typedef {import("./layouts.js").Spot} Spot */

const CENTRE = { x: 80, y: 47 };

/** Below this scale a note cannot be read. */
const SMALLEST_NOTE = 0.45;

/** @param {ScenePlace} place */
function drawPlace(place) {
  const { x, y, width, height, layout, title, tone, more } = place;
  const { scale: _, ...circle } = outlineOf(place);
  return svg(
    "g",
    { class: `place ${layout}`, "data-tone": tone },
    layout !== "table" && svg("rect", { x, y, width, height, rx: 2.5 }),
    (layout === "table" || layout === "ring") && svg("circle", circle),
    fitted(title, 4.2, width - 4, { x: x + 2, y: y + 5.2 }),
    !!more && fitted(`+${more} more`, 3.6, width - 4, { x: x + 2, y: y + height - 1.2 }),
  );
}

/**
 * A bowed arrow between two people, or a small loop if they are the same.
 * @param {Spot} from
 * @param {Spot} to
 * @param {boolean} inCycle
 * @param {boolean} isMutual the arrow back then bows the other way
 */
function drawWait(from, to, inCycle, isMutual) {
  const heading = Math.atan2(to.y - from.y, to.x - from.x);
  const middle = { x: (from.x + to.x) / 2, y: (from.y + to.y) / 2 };
  const normal = { x: Math.sin(heading), y: -Math.cos(heading) };
  // It bows away from the centre, so that a cycle round a table is a circle.
  const inward =
    !isMutual && normal.x * (middle.x - CENTRE.x) + normal.y * (middle.y - CENTRE.y) < -10;
  const bow = Math.min(14, Math.hypot(to.x - from.x, to.y - from.y) / 2) * (inward ? -1 : 1);
  const via =
    from === to
      ? { x: from.x - 30 * from.scale, y: from.y - 2 }
      : { x: middle.x + bow * normal.x, y: middle.y + bow * normal.y };
  const edge = (/** @type {Spot} */ spot, /** @type {number} */ turn) => {
    const angle = Math.atan2(via.y - spot.y, via.x - spot.x) + (from === to ? turn : 0);
    const radius = (spot.hasTitle && Math.sin(angle) < -0.7 ? 17.5 : 11.5) * spot.scale;
    return { x: spot.x + radius * Math.cos(angle), y: spot.y - 2 + radius * Math.sin(angle) };
  };
  const [start, end] = [edge(from, -0.5), edge(to, 0.5)];
  const degrees = (Math.atan2(end.y - via.y, end.x - via.x) * 180) / Math.PI;
  return svg(
    "g",
    { class: "wait", "data-tone": inCycle ? "wrong" : "waiting" },
    svg("path", { d: `M${start.x} ${start.y}Q${via.x} ${via.y} ${end.x} ${end.y}` }),
    svg("path", {
      d: "M-2.6-1.8L0 0l-2.6 1.8",
      transform: `translate(${end.x} ${end.y}) rotate(${degrees})`,
    }),
  );
}

/**
 * The lines from parents to children, and the arrows from those who wait.
 * @param {Map<Thing, Spot>} spots
 */
function drawLinks(spots) {
  const people = new Map(
    [...spots].flatMap((e) => (e[0].shape === "person" ? [[e[0].id, e]] : [])),
  );
  return [...people.values()].flatMap(([thing, spot]) => {
    const parent = people.get(thing.parent ?? -1)?.[1];
    const awaited = people.get(thing.waitsFor ?? -1)?.[1];
    let next = thing.waitsFor;
    for (let hops = 0; next !== thing.id && hops < people.size; hops++)
      next = people.get(next ?? -1)?.[0].waitsFor;
    const top = spot.y - 18 * spot.scale;
    const descent = `V${top - 2.5 * spot.scale}H${spot.x}V${top}`;
    return [
      parent &&
        svg("path", {
          class: thing.isThread ? "descent thread" : "descent",
          d: `M${parent.x} ${parent.y + (parent.noteSide ? 8 : 18.5) * spot.scale}${descent}`,
        }),
      awaited &&
        drawWait(
          spot,
          awaited,
          next === thing.id,
          people.get(thing.waitsFor ?? -1)?.[0].waitsFor === thing.id,
        ),
    ];
  });
}

/**
 * For those who cannot see the picture.
 * @param {ScenePlace[]} places
 * @param {Thing[]} things
 */
function sceneWords(places, things) {
  return places.map(({ title, more }, index) => {
    const names = things
      .filter(({ place, label }) => place === index && label)
      .map(({ shape, label, note }) =>
        `${shape === "person" ? "" : shape} ${label} ${note}`.trim(),
      );
    return `${title}${title && ": "}${names.join(", ") || "empty"}${more ? ` and ${more} more` : ""}`;
  });
}

export class Picture {
  /** @type {Map<string, {element: SVGElement, look: string}>} */
  #drawn = new Map();
  #places = svg("g");
  #furniture = svg("g");
  #links = svg("g");
  #people = svg("g");
  #carried = svg("g");
  #totals = svg("text", { class: "totals", x: 160, y: 99.2 });

  /**
   * @param {ScenePart[]} parts
   * @param {string[]} shortNames for people in a tree, whose labels are their whole names
   * @param {(task: number) => void} [choose] what a click on a person does
   */
  constructor(parts, shortNames, choose) {
    this.shortNames = shortNames;
    this.parts = parts;
    this.choose = choose;
    this.element = svg(
      "svg",
      { class: choose ? "scene choosing" : "scene", role: "img", viewBox: "-1 -1 162 102" },
      [this.#places, this.#furniture, this.#links, this.#people, this.#carried, this.#totals],
    );
  }

  /** @param {Thing} thing */
  #add({ shape, id }) {
    const element = /** @type {SVGElement} */ (svg("g", { class: `thing ${shape}` }));
    const carried = shape === "item" || shape === "fork";
    if (shape === "person") {
      element.style.setProperty("--hue", `${hueOf(id)}`);
      element.addEventListener("click", () => this.choose?.(id));
    }
    (shape === "person" ? this.#people : carried ? this.#carried : this.#furniture).append(element);
    return { element, look: "" };
  }

  /**
   * @param {number[]} frame
   * @param {object} [about] what a story knows of the people
   * @param {number} [about.mover]
   * @param {WorkerState[]} [about.workers]
   * @param {string[]} [about.lastSteps] for those who have room for it, and no other note
   * @param {number[]} [about.dead] those whose last event has passed, and who die
   */
  show(frame, { mover, workers = [], lastSteps = [], dead = [] } = {}) {
    const parts = frame.map((index) => this.parts[index]);
    const totals = parts.find((part) => typeof part === "string") ?? "";
    const places = parts.filter((part) => typeof part !== "string" && "layout" in part);
    const things = parts.filter((part) => typeof part !== "string" && "shape" in part);
    /** @type {Map<Thing, Spot>} */
    const spots = new Map();
    const before = this.#drawn;

    for (const [index, place] of places.entries()) {
      const own = things.filter((thing) => thing.place === index);
      for (const [i, spot] of LAYOUTS[place.layout](place, own).entries()) spots.set(own[i], spot);
    }
    this.#drawn = new Map();
    for (const [thing, spot] of spots) {
      const { x, y, scale, room, noteSide } = spot;
      let key = `${thing.shape} ${thing.id}`;
      while (this.#drawn.has(key)) key += "'"; // a wrong solution can make two of one item
      const drawn = before.get(key) ?? this.#add(thing);
      const task = thing.shape === "person" ? thing.id : -1;
      const inTree = places[thing.place].layout === "tree";
      const roomy = room > 30 && lastSteps[task]?.length < room && thing.tone !== "busy";
      const lastStep = roomy ? lastSteps[task] : "";
      const note = dead.includes(task) ? "dies" : thing.note || lastStep || "";
      const shown = {
        ...thing,
        ...(inTree && { label: this.shortNames[task], title: thing.label }),
        note: scale < SMALLEST_NOTE || noteSide === 0 ? "" : note,
      };
      const look = JSON.stringify([shown, room, noteSide]);

      if (look !== drawn.look) refill(drawn.element, SHAPES[thing.shape](shown, spot));
      drawn.element.dataset.tone = thing.tone;
      drawn.element.classList.toggle("mover", task === mover);
      drawn.element.classList.toggle(
        "stuck",
        workers[task]?.stuck || (inTree && thing.tone === "waiting"),
      );
      drawn.element.classList.toggle("dead", dead.includes(task));
      drawn.element.style.transform = `translate(${x}px, ${y}px) scale(${scale})`;
      this.#drawn.set(key, { element: drawn.element, look });
    }
    for (const [key, { element }] of before) if (!this.#drawn.has(key)) element.remove();
    refill(this.#places, places.map(drawPlace));
    refill(this.#links, drawLinks(spots));
    this.#totals.textContent = totals;
    this.element.setAttribute("aria-label", [...sceneWords(places, things), totals].join(". "));
  }
}
