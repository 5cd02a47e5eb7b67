// Who forked whom in a run, and how each ended.
import { abridged, html } from "./dom.js";
import { fate } from "./format.js";

/** @param {RunProcess} process */
function died(process) {
  return !process.stopped && process.exit !== 0;
}

/** @param {RunProcess} process */
function nameOf({ leads, role, index }) {
  if (leads) return `${leads} leader`;
  return role === "main" ? role : `${role} ${index}`;
}

/** @param {RunReport} report */
export function familyTree(report) {
  /** @type {Map<number, RunProcess[]>} */
  const children = new Map();
  for (const process of report.processes) {
    if (!children.has(process.ppid)) children.set(process.ppid, []);
    children.get(process.ppid)?.push(process);
  }

  /**
   * @param {string} name
   * @param {number} pid
   * @param {HTMLElement} [ending]
   * @returns {HTMLElement}
   */
  const branch = (name, pid, ending) => {
    // The dead come first, so that a long list does not hide them.
    const own = children.get(pid)?.sort((a, b) => Number(died(b)) - Number(died(a)));
    children.delete(pid); // a pid can be used again
    return html(
      "li",
      {},
      html("div", {}, html("b", {}, name), " ", html("span", "faint", `pid ${pid}`), " ", ending),
      own && abridged(html("ul"), own, member),
    );
  };
  const member = (/** @type {RunProcess} */ process) =>
    branch(
      nameOf(process),
      process.pid,
      died(process)
        ? html("strong", "breach", `✗ ${fate(process)}`)
        : html("span", {}, fate(process)),
    );
  return html("ul", "family", branch("supervisor", report.supervisor));
}
