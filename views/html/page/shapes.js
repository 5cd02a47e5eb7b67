// What each thing in a scene looks like, round the point (0, 0).
import { svg } from "./dom.js";

/** @typedef {import("./layouts.js").Spot} Spot */

/** The width of a letter, as a part of its height. */
const LETTER = 0.58;

/**
 * Text that shrinks until it fits.
 * @param {string} text
 * @param {number} size
 * @param {number} room
 * @param {import("./dom.js").Attributes} attributes
 */
export function fitted(text, size, room, attributes) {
  const fits = Math.min(size, room / (LETTER * text.length));
  return text ? svg("text", { ...attributes, "font-size": fits.toFixed(2) }, text) : undefined;
}

/**
 * Words below a thing or beside it, on two lines if one is too short.
 * @param {string} text
 * @param {Spot} spot
 * @param {number} below
 */
function noteLines(text, { room, noteSide, noteShift = 0 }, below) {
  const size = noteSide ? 4.8 : 4.2;
  const spaces = [...text.matchAll(/ /g)].map(({ index }) => index);
  const off = (/** @type {number} */ at) => Math.abs(at - text.length / 2);
  const cut = size * LETTER * text.length > room && spaces.sort((a, b) => off(a) - off(b))[0];
  const lines = cut ? [text.slice(0, cut), text.slice(cut + 1)] : [text];
  const name = noteSide ? `note ${noteSide > 0 ? "start" : "end"}` : "note";
  const top = noteSide ? 1 + noteShift - (lines.length * size) / 2 : below;
  return lines.map((line, row) =>
    fitted(line, size, room, { class: name, x: 12.5 * (noteSide ?? 0), y: top + size * row }),
  );
}

const outline = (/** @type {string} */ name, /** @type {string} */ d) =>
  svg("path", { class: name, d });

/** @type {Record<Thing["shape"], (thing: Thing & {title?: string}, spot: Spot) => import("./dom.js").Child[]>} */
export const SHAPES = {
  person: ({ label, note, title = "" }, spot) => [
    svg("circle", { class: "halo", cy: -2, r: 9.8 }),
    outline("body", "M-6.5 6V1.5q0-4.5 4.5-4.5h4q4.5 0 4.5 4.5V6z"),
    svg("circle", { class: "body", cy: -6.9, r: 3.5 }),
    fitted(label, 5.4, 12, { class: "name", y: 3.9 }),
    fitted(title === label ? "" : title, 4.2, spot.room, { class: "value", y: -13.6 }),
    ...noteLines(note, spot, 13),
    svg(
      "g",
      { class: "pause", transform: "translate(7 -8.5)" },
      svg("circle", { r: 2.9 }),
      svg("path", { d: "M-.9-1.3v2.6m1.8 0v-2.6" }),
    ),
    outline("cross", "M-9.5-10.5l4 4m0-4l-4 4"),
  ],
  chair: () => [
    outline("legs", "M-8.5 7v2.4M8.5 7v2.4"),
    outline("wood", "M-8 6V-6q0-3.5 3.5-3.5h9Q8-9.5 8-6V6z"),
    outline("wood", "M-10.5 0h3v4.5h15V0h3v7.5h-21z"),
  ],
  plate: ({ tone }) => [
    svg("circle", { class: "dish", r: 4.6 }),
    svg("circle", { class: tone === "plain" ? "dish" : "food", r: 2.8 }),
  ],
  fork: ({ label }) => [
    outline("steel", "M-1.7-5.5v2.6q0 1.8 1.7 1.8t1.7-1.8v-2.6M0-5.5V5"),
    fitted(label, 3.6, 6, { class: "note", x: 2.6, y: 4.8 }),
  ],
  slot: ({ label, note }, spot) => [
    svg("rect", { class: "box", x: -8, y: -8, width: 16, height: 16, rx: 2.5 }),
    fitted(`slot ${label}`, 3.6, 18, { class: "note", y: -9.2 }),
    ...noteLines(note, spot, 12.2),
  ],
  item: ({ label }) => [
    svg("circle", { class: "box", r: 6 }),
    fitted(label, 6, 10, { class: "value", dy: "0.35em" }),
  ],
  book: ({ note }, spot) => [
    outline("box", "M0-4.5q-4-3-9-1.5V4.5q5-1.5 9 1.5q4-3 9-1.5V-6q-5-1.5-9 1.5V6"),
    outline("legs", "M-7-2.5h4.5M-7 .5h4.5M2.5-2.5H7M2.5 .5H7"),
    ...noteLines(note, spot, 13),
  ],
  value: ({ label, note }, { room }) => [
    svg("rect", { class: "box", x: -9.5, y: -9, width: 19, height: 15, rx: 2.5 }),
    fitted(label, 10, 17, { class: "value", y: -1.5, dy: "0.35em" }),
    fitted(note, 5, room, { class: "value", y: 12 }),
  ],
  bar: ({ label, note, percent = 0 }, { room }) => [
    fitted(label, 5, 0.3 * room, { class: "value start", y: 1.7 }),
    svg("rect", {
      class: "food",
      x: 0.32 * room,
      y: -3.5,
      width: (0.36 * room * percent) / 100,
      height: 7,
    }),
    fitted(note, 4.5, 0.3 * room, { class: "note start", x: 0.7 * room, y: 1.6 }),
  ],
};
