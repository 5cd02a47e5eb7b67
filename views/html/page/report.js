// What every page has: its heading, and ways to show verdicts and figures.
import { abridged, button, html, spaced } from "./dom.js";
import { number } from "./format.js";

/** @param {string} verdict */
export function moodOf(verdict) {
  if (["ok", "held", "holds", "holds-within-bound"].includes(verdict)) return "good";
  return ["violated", "failed", "invalid"].includes(verdict) ? "bad" : "unsure";
}

/** @param {string} verdict with a sign, so that colour is never all that tells */
function signed(verdict) {
  return `${{ good: "✓", bad: "✗", unsure: "?" }[moodOf(verdict)]} ${verdict}`;
}

export function toggleTheme() {
  const { dataset } = document.documentElement;
  setTheme(dataset.theme !== "dark");
}

/** @param {boolean} dark */
export function setTheme(dark) {
  document.documentElement.dataset.theme = dark ? "dark" : "light";
  document.dispatchEvent(new Event("themechange"));
}

/** @param {Record<string, number | string | boolean | string[]>} options a list repeats its flag */
export function flags(options) {
  return Object.entries(options)
    .flatMap(([name, values]) => [values].flat().map((value) => [name, value]))
    .map(([name, value]) => (value === true ? `--${name}` : `--${name}=${value}`))
    .join(" ");
}

/**
 * It folds between its words, and not at their hyphens.
 * @param {string} command
 */
export function commandLine(command) {
  const words = command.split(" ").map((word) => html("span", "argument", word));
  return html("code", {}, spaced(words).slice(0, -1));
}

/**
 * @param {object} about
 * @param {string} about.command
 * @param {string} about.subject
 * @param {string} about.options
 * @param {string[]} about.facts
 * @param {string} about.verdict
 */
export function heading({ command, subject, options, facts, verdict }) {
  document.title = `${command} ${subject}: ${verdict}`;
  return html(
    "header",
    "heading",
    html("h1", {}, html("span", "faint", `${command} `), html("bdi", {}, subject)),
    html("strong", `verdict ${moodOf(verdict)}`, signed(verdict)),
    html(
      "p",
      "facts",
      options && commandLine(options),
      ...facts.map((f) => f && html("span", {}, f)),
    ),
    button("◐", toggleTheme, {
      class: "theme",
      title: "Light or dark (T)",
      "aria-label": "Light or dark",
    }),
  );
}

/**
 * @param {"bad" | "unsure" | "plain"} mood
 * @param {(import("./dom.js").Child)[]} children
 */
export function notice(mood, ...children) {
  return html("div", `notice ${mood}`, ...children);
}

/**
 * A name and what was found of it. With an action it is a button.
 * @param {string} name
 * @param {string} finding
 * @param {string} mood
 * @param {() => void} [action]
 */
export function card(name, finding, mood, action) {
  const content = [html("b", {}, name), html("span", {}, finding)];
  const attributes = { class: `card ${mood}`, "data-name": name };
  return action ? button(content, action, attributes) : html("div", attributes, content);
}

/**
 * @param {Omit<ProblemData, "workers"> & {report: ProblemReport}} data
 * @param {(name: string, index: number) => (() => void) | undefined} actionFor
 */
export function propertyCards({ properties, report }, actionFor) {
  return properties.flatMap(({ name, summary, required }, index) => {
    const verdict = report.properties[name];
    if (!verdict) return [];
    const finding = `${signed(verdict)}${required ? "" : " (not required)"}`;
    const element = card(name, finding, moodOf(verdict), actionFor(name, index));
    element.title = summary;
    return [element];
  });
}

/**
 * @param {ProblemData} data
 * @param {number} broken
 */
export function breaches({ properties }, broken) {
  return properties
    .filter((_, index) => (broken >> index) & 1)
    .map(({ name }) => html("strong", "breach", `✗ breaks ${name}`));
}

/** @param {Record<string, number | string>} measures */
export function figures(measures) {
  const items = Object.entries(measures).map(([name, value]) =>
    html(
      "div",
      {},
      html("dt", {}, name),
      html("dd", {}, typeof value === "number" ? number(value) : value),
    ),
  );
  return html("dl", "figures", items);
}

/** @param {[string, number][]} bars */
export function barChart(bars) {
  const most = bars.reduce((high, [, value]) => Math.max(high, value), 1);
  return abridged(html("ul", "bars"), bars, ([label, value]) => {
    const bar = html("span", "bar");
    bar.style.width = `${(100 * value) / most}%`;
    return html("li", {}, html("span", {}, label), html("b", {}, number(value)), bar);
  });
}
