// What every page has: its heading, and ways to show verdicts, commands and figures.
import { abridged, button, html, spaced } from "./dom.js";
import { number } from "./format.js";
import { togglePresenting } from "./presenting.js";

/** @param {string} verdict */
export function moodOf(verdict) {
  if (["ok", "held", "holds", "holds-within-bound"].includes(verdict)) return "good";
  return ["violated", "failed", "invalid"].includes(verdict) ? "bad" : "unsure";
}

/** @param {string} verdict with a sign, so that colour is never all that tells */
export function signed(verdict) {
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
 * Where the clipboard is closed to a page, the text is at least selected.
 * @param {string} label
 * @param {Element} source
 */
export function copyButton(label, source) {
  const copy = button(label, async () => {
    getSelection()?.selectAllChildren(source);
    try {
      await navigator.clipboard.writeText(source.textContent ?? "");
      copy.textContent = "Copied";
    } catch {
      copy.textContent = "Selected";
    }
    setTimeout(() => copy.replaceChildren(label), 2000);
  });
  return copy;
}

/**
 * @param {object} about
 * @param {string} about.command
 * @param {string} about.subject
 * @param {string} [about.options]
 * @param {import("./dom.js").Child[]} about.facts
 * @param {string} about.verdict
 * @param {import("./dom.js").Child} [about.tool] a button of the page's own
 */
export function heading({ command, subject, options, facts, verdict, tool }) {
  return html(
    "header",
    "heading",
    html("h1", {}, html("span", "faint", `${command} `), html("bdi", {}, subject)),
    html("strong", { class: `verdict ${moodOf(verdict)}`, "data-name": verdict }, signed(verdict)),
    html(
      "p",
      "facts",
      options && commandLine(options),
      ...facts.map((f) => f && html("span", {}, f)),
    ),
    html(
      "div",
      "tools",
      tool,
      button("Present", togglePresenting, { class: "present", title: "Presentation mode (P)" }),
      button("◐", toggleTheme, { title: "Light or dark (T)", "aria-label": "Light or dark" }),
    ),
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
