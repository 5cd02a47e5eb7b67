// How much of each column of a timeline a lane spends in each phase. A column may hold a sliver of
// one phase, or thousands of changes.

/** The first three are as `enum phase`. */
export const OUTSIDE = 0;
export const WAITING = 1;
export const INSIDE = 2;
export const ABSENT = 3;

/**
 * @typedef {object} Lane
 * @property {string} name
 * @property {number[]} changes a time and then the phase from that time on, again and again
 * @property {number} [end] when it died
 */

/** @typedef {{start: number, span: number, columns: number}} View */

/**
 * @param {Float32Array} shares
 * @param {View} view
 * @param {number} from
 * @param {number} to
 * @param {number} share
 */
function spread(shares, view, from, to, share) {
  const scale = view.columns / view.span;
  const left = Math.max(0, (from - view.start) * scale);
  const right = Math.min(view.columns, (to - view.start) * scale);
  for (let column = Math.floor(left); column < right && left < right; column++)
    shares[column] += share * (Math.min(right, column + 1) - Math.max(left, column));
}

/**
 * @param {Lane} lane
 * @param {View} view
 * @param {number} end of the whole timeline
 * @param {{from: number, width: number, letters: string}} [slices] for where `changes` stops
 * @returns {Float32Array[]} by phase
 */
export function sharesOf(lane, view, end, slices) {
  const shares = [OUTSIDE, WAITING, INSIDE, ABSENT].map(() => new Float32Array(view.columns));
  const { changes, end: death = end } = lane;
  const exact = Math.min(death, slices?.from ?? end);

  for (let i = 0; i < changes.length; i += 2)
    spread(shares[changes[i + 1]], view, changes[i], Math.min(exact, changes[i + 2] ?? end), 1);
  for (let i = 0; slices && 2 * i < slices.letters.length; i++) {
    const from = Math.max(exact, i * slices.width);
    const to = Math.min(death, (i + 1) * slices.width);
    const whole = Math.min(slices.width, end - i * slices.width) / slices.width;
    for (const phase of [WAITING, INSIDE]) {
      const share = (slices.letters.charCodeAt(2 * i + phase - WAITING) - 65) / 25;
      spread(shares[phase], view, from, to, Math.min(1, share / whole));
    }
  }
  spread(shares[ABSENT], view, death, end, 1);
  return shares;
}
