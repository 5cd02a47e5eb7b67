// Numbers, times and sentences, and lists that came as changes.

/** @param {number} value */
export function number(value) {
  const whole = Number.isInteger(value) || Math.abs(value) >= 1000;
  return value.toLocaleString(
    "en",
    whole ? { maximumFractionDigits: 0 } : { maximumSignificantDigits: 3 },
  );
}

/**
 * @param {number} count
 * @param {string} one
 * @param {string} [many]
 */
export function counted(count, one, many = `${one}s`) {
  return `${number(count)} ${count === 1 ? one : many}`;
}

/**
 * @param {number} ns
 * @param {number} [precision] the least difference that must show, in nanoseconds
 */
export function duration(ns, precision = ns / 100) {
  if (ns === 0) return "0";
  const power = Math.max(0, Math.min(3, Math.floor(Math.log10(ns) / 3)));
  const unit = 1000 ** power;
  const digits = Math.max(0, Math.min(3 * power, Math.ceil(Math.log10(unit / precision))));
  return `${(ns / unit).toFixed(digits)} ${["ns", "µs", "ms", "s"][power]}`;
}

/** @param {string} text */
export function sentence(text) {
  return `${text.charAt(0).toUpperCase()}${text.slice(1)}.`;
}

/** @param {{exit?: number, signal?: number, stopped?: boolean}} process */
export function fate({ exit, signal, stopped }) {
  if (stopped) return "stopped by the lab";
  if (signal !== undefined) return `killed by signal ${signal}`;
  return exit === undefined ? "" : `exit ${exit}`;
}

/**
 * @param {number} value
 * @param {number} least
 * @param {number} most
 */
export function clamp(value, least, most) {
  return Math.max(least, Math.min(most, value));
}

/**
 * @template T
 * @param {Changes<T>[]} changes
 * @returns {T[][]} each list, whole
 */
export function unfold(changes) {
  /** @type {T[]} */
  let list = [];
  return changes.map((change) => {
    list = Object.assign([...list], change);
    return list;
  });
}

/** @param {number} worker the colour that it has everywhere */
export function hueOf(worker) {
  return [220, 315, 185, 25, 270, 90][worker % 6];
}

/**
 * "customer 2" becomes "c2". Roles that begin alike get longer forms: "pay_bob 1" becomes "pb1".
 * @param {string[]} names
 */
export function shortNames(names) {
  const roles = names.map((name) => name.replace(/ \d+$/, ""));
  const all = [...new Set(roles)];
  /** @type {((role: string) => string)[]} */
  const forms = [
    (role) => role.slice(0, 1),
    (role) => role.replace(/([^_-])[^_-]*[_-]*/g, "$1"),
    (role) => role.slice(0, 3),
    (role) => role.slice(0, 1) + role.slice(-1),
  ];
  const shorten = (/** @type {string} */ role) =>
    forms.find((form) =>
      all.every((other) => other === role || other === "main" || form(other) !== form(role)),
    )?.(role);
  return names.map((name, i) =>
    name === "main" ? name : (shorten(roles[i]) ?? roles[i]) + name.slice(roles[i].length + 1),
  );
}
