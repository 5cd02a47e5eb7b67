// The page of a run, free or replayed.
import { abridged, html, panel } from "./dom.js";
import { familyTree } from "./family.js";
import { counted, duration, sentence } from "./format.js";
import { askedMoment, inAddress } from "./player.js";
import { judgedPanel, propertyCards } from "./properties.js";
import { recordingView } from "./recording.js";
import { barChart, figures, flags, heading, moodOf, notice } from "./report.js";
import { storyView } from "./story.js";

/**
 * What was broken, why the run ended early, who died and who is stuck.
 * @param {RunReport} report
 * @param {boolean} hasStory
 */
function troubles(report, hasStory) {
  const { verdict, violations, deaths = [], spared = [], stuck = [] } = report;
  const ending = report.error ?? report.ending;
  const explanations = new Set(Object.values(violations).map(({ explanation }) => explanation));
  const details = [
    ...deaths,
    // A story lists them beside its picture.
    ...(hasStory ? [] : stuck).map(
      ({ role, index, text, site }) => `${role} ${index} ${text}${site && ` (${site})`}`,
    ),
  ];
  const sentences = [...(ending ? [ending] : []), ...explanations, ...spared];
  return (
    sentences.length + details.length > 0 &&
    notice(
      moodOf(verdict) === "bad" ? "bad" : "unsure",
      html("p", "explanation", sentences.map(sentence).join(" ")),
      details.length > 0 && abridged(html("ul"), details, (text) => html("li", {}, text)),
    )
  );
}

/**
 * @param {HTMLElement} main
 * @param {RunData} data
 */
export function runPage(main, data) {
  const { report } = data;
  const view = data.story
    ? storyView(data, data.story)
    : recordingView(data, /** @type {Recording} */ (data.recording));
  const cards = propertyCards(data, (name, index) => {
    const at = view.firstBreach(index);
    return (
      report.violations[name] && (() => view.player.seek(at < 0 ? Number.POSITIVE_INFINITY : at))
    );
  });
  const charts = data.charts.flatMap(({ title, bars }) =>
    bars.length ? [html("h3", {}, title), barChart(bars)] : [],
  );

  const count = report.problem
    ? counted(data.workers.length, "process", "processes")
    : counted(data.workers.length, "task");
  const extent = data.story ? `one schedule of ${count}` : `${count} for ${duration(report.ns)}`;

  main.append(
    html(
      "div",
      "screen",
      heading({
        command: report.problem ?? "run",
        subject: report.solution ?? report.program ?? "",
        options:
          `${flags(report.options)}${data.story && report.problem ? "" : data.settings}`.trim(),
        facts: [data.summary, extent],
        verdict: report.verdict,
      }),
      html("div", "cards", cards),
      troubles(report, !!data.story),
      !!data.laps && notice("plain", data.laps),
      view.element,
    ),
    html(
      "div",
      "columns",
      panel("measures", "Measures", [
        figures(report.measures),
        ...data.notes.map((note) => html("p", {}, note)),
        ...charts,
      ]),
      report.processes.length > 0 && panel("tree", "Process tree", familyTree(report)),
      judgedPanel(data),
    ),
  );
  const breaches = data.properties
    .map((_, index) => view.firstBreach(index))
    .filter((at) => at >= 0);
  const atBreach = data.recording && breaches.length > 0 && inAddress("present") === null;
  view.player.seek(askedMoment(atBreach ? Math.min(...breaches) : 0));
}
