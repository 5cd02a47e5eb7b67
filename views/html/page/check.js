// The page of a check: the verdicts, and one counterexample at a time.
import { button, html, onKeys, panel, refill } from "./dom.js";
import { counted, sentence } from "./format.js";
import { askedMoment } from "./player.js";
import { card, commandLine, flags, heading, notice, propertyCards } from "./report.js";
import { Source } from "./source.js";
import { storyView } from "./story.js";

/** @param {string} command */
function replayLine(command) {
  const code = commandLine(command);
  const copy = button("Copy", async () => {
    getSelection()?.selectAllChildren(code);
    try {
      await navigator.clipboard.writeText(command);
      copy.textContent = "Copied";
    } catch {
      copy.textContent = "Selected";
    }
  });
  return panel("replay", "To see it on real processes", code, html("div", "tools", copy));
}

/**
 * With no story to tell, there is room to say what each property means, beside the solution.
 * @param {CheckData} data
 */
function meaningsAndSource(data) {
  const judged = data.properties.filter(({ name }) => data.report.properties[name]);
  const meanings = judged.flatMap(({ name, summary }) => [
    html("dt", {}, name),
    html("dd", {}, summary),
  ]);
  const source = new Source(data.files);
  source.show(undefined, undefined, []);
  return html(
    "div",
    "columns",
    panel("meanings", "What was judged", html("dl", {}, meanings)),
    source.element,
  );
}

/**
 * @param {HTMLElement} main
 * @param {CheckData} data
 */
export function checkPage(main, data) {
  const { report, witnesses } = data;
  const names = Object.keys(witnesses);
  const explanation = html("p", "explanation");
  const slot = html("div", "view");
  const replay = html("div");
  /** @type {Record<string, ReturnType<typeof storyView>>} */
  const views = {};
  let shown = "";

  /**
   * @param {string} name
   * @param {number} [at]
   */
  const open = (name, at) => {
    const witness = witnesses[name];
    shown = name;
    views[name] ??= storyView({ ...data, workers: witness.workers }, witness.story);
    explanation.textContent = sentence(witness.explanation);
    refill(slot, views[name].element);
    refill(replay, replayLine(witness.replay));
    for (const each of cards)
      if (each.tagName === "BUTTON")
        each.setAttribute("aria-pressed", `${each.dataset.name === name}`);
    views[name].player.seek(at ?? views[name].player.at);
  };
  const opener = (/** @type {string} */ name) => witnesses[name] && (() => open(name));
  const bound = report.bounds ? " within the bound" : "";
  const cards = [
    ...propertyCards(data, opener),
    ...Object.entries(report.measures).map(([name, value]) =>
      card(name, typeof value === "number" ? `${value}${bound}` : value, "plain", opener(name)),
    ),
  ];
  const outcomes = report.outcomes?.map((text) => html("li", {}, text));

  main.append(
    html(
      "div",
      names.length ? "screen" : "view",
      heading({
        command: report.problem ? `check ${report.problem}` : "check",
        subject: report.solution ?? report.program ?? "",
        options: flags(report.options),
        facts: [
          data.summary,
          `${report.limit ? "some schedules" : `every schedule${bound}`}: ${counted(report.states, "state")}`,
        ],
        verdict: report.verdict,
      }),
      html("div", "cards", cards),
      report.coverage && notice("plain", `Covered: ${report.coverage}.`),
      report.bounds && notice("unsure", `Bounded: ${report.bounds.why}.`),
      report.limit && notice("unsure", `Cut short: ${report.limit}.`),
      outcomes &&
        notice(
          "plain",
          html("b", {}, report.limit ? "Outcomes found so far:" : "Every possible outcome:"),
          html("ul", "outcomes", outcomes),
        ),
      names.length ? [notice("bad", explanation), slot] : meaningsAndSource(data),
    ),
    replay,
  );
  if (names.length === 0) return;

  const asked = new URLSearchParams(location.hash.slice(1)).get("property") ?? "";
  const required = data.properties.find(({ name, required }) => required && witnesses[name]);
  open(names.includes(asked) ? asked : (required?.name ?? names[0]), askedMoment(0));
  onKeys(main, { n: () => open(names[(names.indexOf(shown) + 1) % names.length]) });
}
