// Where in a scene each thing goes: the layouts of a place's seats.

/**
 * @typedef {object} Spot
 * @property {number} x
 * @property {number} y
 * @property {number} scale
 * @property {number} [noteSide] -1 or 1 if its note is to its left or right, 0 if it has no room
 * @property {number} [noteShift] how far such a note is moved down
 * @property {boolean} [hasTitle] above it
 * @property {number} room the width that the thing's words may take, before scaling
 */

/** What one seat needs at scale 1, and what a place's title takes. */
const SEAT_WIDTH = 22;
const SEAT_HEIGHT = 31;
const TITLE_HEIGHT = 7;
const LARGEST = 1.35;

/** @param {ScenePlace} place the part of it that is left for things */
function innerBox({ x, y, width, height, title, more }) {
  const top = title ? TITLE_HEIGHT : 1;
  return { x: x + 1, y: y + top, width: width - 2, height: height - top - (more ? 4 : 1) };
}

/**
 * As many columns as make the things largest.
 * @param {ScenePlace} place
 * @param {Thing[]} things
 * @returns {Spot[]}
 */
function inRows(place, things) {
  const { x, y, width, height } = innerBox(place);
  const paired = things.some(({ side }) => side);
  const need = paired ? 2 * SEAT_WIDTH : SEAT_WIDTH;
  const scaleFor = (/** @type {number} */ n) =>
    Math.min(LARGEST, width / n / need, height / Math.ceil(place.seats / n) / SEAT_HEIGHT);
  let columns = place.seats;
  for (let n = columns; n > 0; n--) if (scaleFor(n) > scaleFor(columns)) columns = n;

  const scale = scaleFor(columns);
  const rows = Math.ceil(place.seats / columns);
  return things.map(({ seat, side = 0 }) => {
    const column = place.layout === "queue" ? columns - 1 - (seat % columns) : seat % columns;
    return {
      x: x + ((column + 0.5) * width) / columns + (side * need * scale) / 4.1,
      y: y + ((Math.floor(seat / columns) + 0.5) * height) / rows - 2.5 * scale,
      scale,
      room: paired ? SEAT_WIDTH : width / columns / scale,
    };
  });
}

/**
 * The circle of a table or a ring, and the scale of what is on it.
 * @param {ScenePlace} place
 */
export function outlineOf(place) {
  const { x, y, width, height } = innerBox(place);
  const middle = { cx: x + width / 2, cy: y + height / 2 };
  if (place.layout === "ring") {
    const scale = Math.min(1.2, 8.5 / place.seats);
    const radius = Math.min(width, height - 8) / 2 - 10 * scale;
    return { ...middle, r: radius, scale };
  }
  const scale = Math.min(1.05, 7.5 / place.seats);
  return { ...middle, cy: middle.cy + 2, r: height / 2 - 19.5 * scale, scale };
}

/**
 * @param {ScenePlace} place
 * @param {Thing[]} things
 * @returns {Spot[]}
 */
function inRing(place, things) {
  const { cx, cy, r, scale } = outlineOf(place);
  return things.map(({ seat }) => {
    const angle = (2 * Math.PI * seat) / place.seats;
    return { x: cx + r * Math.sin(angle), y: cy - r * Math.cos(angle), scale, room: 30 };
  });
}

/**
 * The seats go round so that the one before is on a person's left. What is a quarter of the way to
 * a neighbour is in the person's hand.
 * @param {ScenePlace} place
 * @param {Thing[]} things
 * @returns {Spot[]}
 */
function atTable(place, things) {
  const { cx, cy, r, scale } = outlineOf(place);
  return things.map(({ shape, seat, side = 0 }) => {
    const held = Math.abs(side) === 1;
    const angle = (-2 * Math.PI * (seat + (held ? 0 : side / 4))) / place.seats;
    const [sin, cos] = [Math.sin(angle), Math.cos(angle)];
    const radius = r + scale * (shape === "person" ? 11 : held ? -2 : -7.5);
    const across = held ? -8.2 * side * scale : 0;
    const x = cx + radius * sin + across * cos;
    const crowded = place.seats > 6 && Math.abs(sin) < 0.5;
    return {
      x,
      y: cy - radius * cos + across * sin + (shape === "person" ? 2 * scale : 0),
      scale,
      room: (place.width / 2 - Math.abs(x - cx)) / scale - 13,
      noteShift: -6 * cos,
      noteSide: crowded ? 0 : sin < -0.01 ? -1 : 1,
    };
  });
}

/**
 * @param {ScenePlace} place
 * @param {Thing[]} things
 * @returns {Spot[]}
 */
function inList(place, things) {
  const { x, y, width, height } = innerBox(place);
  const pitch = Math.min(12, height / place.seats);
  const scale = pitch / 10;
  return things.map(({ seat }) => ({
    x: x + 2,
    y: y + (seat + 0.5) * pitch,
    scale,
    room: (width - 4) / scale,
  }));
}

/**
 * Leaves stand side by side, and a parent over the middle of its children.
 * @param {ScenePlace} place
 * @param {Thing[]} things
 * @returns {Spot[]}
 */
function inTree(place, things) {
  const { x, y, width, height } = innerBox(place);
  const cells = things.map(() => ({ column: 0, row: 0 }));
  let leaves = 0;
  let rows = 1;
  /** @type {(thing: Thing, row: number) => number} */
  const put = (thing, row) => {
    const below = things.filter(({ parent }) => parent === thing.id).map((t) => put(t, row + 1));
    const column = below.length ? (below[0] + below[below.length - 1]) / 2 : leaves++;
    cells[things.indexOf(thing)] = { column, row };
    rows = Math.max(rows, row + 1);
    return column;
  };
  for (const thing of things) if (!things.some(({ id }) => id === thing.parent)) put(thing, 0);

  const scale = Math.min(1.15, width / leaves / 26, height / rows / (SEAT_HEIGHT + 9));
  return cells.map(({ column, row }) => {
    const left = ((column + 0.5) * width) / leaves;
    // One that is alone in its row has its note beside it, clear of the lines below.
    const beside = (width - left) / scale - 14;
    const alone = cells.filter((cell) => cell.row === row).length === 1 && beside > 30;
    return {
      x: x + left,
      y: y + ((row + 0.5) * height) / rows,
      scale,
      hasTitle: true,
      room: alone ? beside : Math.min(56, width / leaves / scale),
      ...(alone && { noteSide: 1, noteShift: -3 }),
    };
  });
}

/** For each layout: the spot of each of a place's things. */
export const LAYOUTS = {
  rows: inRows,
  queue: inRows,
  table: atTable,
  ring: inRing,
  list: inList,
  tree: inTree,
};
