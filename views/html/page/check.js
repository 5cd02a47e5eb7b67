// The page of a check: the verdict, one counterexample at a time, and all that was judged.
import { abridged, button, html, onKeys, panel, refill } from "./dom.js";
import { counted, sentence } from "./format.js";
import { askedMoment, inAddress } from "./player.js";
import { setEnded } from "./presenting.js";
import { card, judgedPanel, propertyCards } from "./properties.js";
import { commandLine, copyButton, flags, heading, notice } from "./report.js";
import { Scheduler } from "./scheduler.js";
import { Source } from "./source.js";
import { storyView } from "./story.js";

/** @param {string} command */
function replayPanel(command) {
  const code = commandLine(command);
  const copy = copyButton("Copy", code);
  return panel("replay", "To see it on real processes", code, html("div", "tools", copy));
}

/** @param {SourceFile[]} files */
function sourcePanel(files) {
  const source = new Source(files);
  source.show(undefined, undefined, []);
  return source.element;
}

/** @param {CheckData} data */
function searchNotes({ report, noGraph }) {
  const tried = report.limit
    ? "some schedules"
    : `every schedule${report.bounds ? " within the bound" : ""}`;
  const sizes = flags(report.options);
  return [
    `Tried ${tried}${sizes && ` with ${sizes}`}: ${counted(report.states, "state")}.`,
    report.coverage && `Covered: ${report.coverage}.`,
    report.reductions.length > 0 && `Reductions: ${report.reductions.join(", ")}.`,
    noGraph && `You cannot be the scheduler here: ${noGraph}.`,
  ].map((text) => text && html("p", "faint aside", text));
}

/**
 * Of a whole program: all of its races, and all that it can print.
 * @param {CheckData["report"]} report
 */
function programPanels({ races = [], outputs, limit }) {
  const raceItems = races.map(({ object, accesses }) => {
    const sites = accesses.map((a) => `${a.write ? "a write" : "a read"} at ${a.file}:${a.line}`);
    return html("li", {}, html("code", {}, object), `: ${sites.join(" and ")}`);
  });
  const output = (/** @type {string} */ text) =>
    html("li", {}, text ? html("pre", {}, text) : "nothing");
  return [
    races.length > 0 && panel("races", "Data races", html("ul", {}, raceItems)),
    outputs &&
      panel(
        "outputs",
        `${counted(outputs.length, "output")} ${limit ? "found so far" : "that it can print"}`,
        abridged(html("ul"), outputs, output),
      ),
  ];
}

/**
 * What limits the answer, and the outcomes of a race.
 * @param {CheckData["report"]} report
 */
function searchNotices({ bounds, limit, outcomes, notes = [] }) {
  return [
    bounds && notice("unsure", `Bounded: ${bounds.why}.`),
    limit && notice("unsure", `Cut short: ${limit}.`),
    ...notes.map((note) => notice("unsure", note)),
    outcomes &&
      notice(
        "plain",
        html("b", {}, limit ? "Outcomes found so far:" : "Every possible outcome:"),
        html(
          "ul",
          "outcomes",
          outcomes.map((text) => html("li", {}, text)),
        ),
      ),
  ];
}

/**
 * @param {CheckData} data
 * @param {string} name of a property, or of a measure
 */
function storyNotice({ properties, witnesses }, name) {
  const property = properties.find((each) => each.name === name);
  const lead = property?.required
    ? ""
    : property
      ? `${name} is not required, and does not hold. `
      : `The worst case for ${name}. `;
  return notice(
    property?.required ? "bad" : property ? "unsure" : "plain",
    html("p", "explanation", lead, sentence(witnesses[name].explanation)),
    witnesses[name].advice && html("p", "advice", witnesses[name].advice),
  );
}

/**
 * @param {HTMLElement} main
 * @param {CheckData} data
 */
export function checkPage(main, data) {
  const { report, witnesses, graph } = data;
  const names = Object.keys(witnesses);
  const [sizes, screen, slot, beside] = [html("span"), html("div"), html("div"), html("div")];
  /** @type {Map<string, ReturnType<typeof storyView>>} */
  const views = new Map();
  const scheduler = graph && new Scheduler(data, graph);
  let shown = "";

  /**
   * Each view has the sizes that it is about.
   * @param {ProblemReport["options"]} options
   * @param {Element[]} view
   * @param {Element} other what stands beside the properties
   */
  const fill = (options, view, other) => {
    const scheduling = scheduler !== undefined && view.includes(scheduler.element);
    screen.className = view.length ? "screen" : "view";
    slot.className = "view";
    refill(sizes, commandLine(flags(options)));
    refill(slot, view);
    refill(beside, other);
    switcher?.setAttribute("aria-pressed", `${scheduling}`);
    for (const each of cards.filter(({ tagName }) => tagName === "BUTTON"))
      each.setAttribute("aria-pressed", `${!scheduling && each.dataset.name === shown}`);
  };
  /**
   * @param {string} name
   * @param {number} [at]
   */
  const open = (name, at) => {
    const { story, workers, options, replay } = witnesses[name];
    const view = views.get(name) ?? storyView({ ...data, workers }, story);
    views.set(name, view);
    shown = name;
    fill(options, [storyNotice(data, name), view.element], replayPanel(replay));
    view.player.seek(at ?? view.player.at);
  };
  const openSource = () => {
    fill(report.options, [], sourcePanel(data.files));
    setEnded(false);
  };
  const switchView = () => {
    if (!scheduler) return;
    if (scheduler.element.isConnected) return shown ? open(shown) : openSource();
    fill(scheduler.graph.options, [scheduler.element], html("div"));
    scheduler.show();
  };
  const switcher =
    scheduler && button("Be the scheduler", switchView, { title: "Choose who moves next (S)" });
  const opener = (/** @type {string} */ name) => witnesses[name] && (() => open(name));
  const bound = report.bounds ? " within the bound" : "";
  const cards = [
    ...propertyCards(data, opener),
    ...Object.entries(report.measures).map(([name, value]) =>
      card(name, typeof value === "number" ? `${value}${bound}` : value, "plain", opener(name)),
    ),
  ];

  refill(
    screen,
    heading({
      command: report.problem ? `check ${report.problem}` : "check",
      subject: report.solution ?? report.program ?? "",
      facts: [sizes, data.summary],
      verdict: report.verdict,
      tool: switcher,
    }),
    html("div", "cards", cards),
    searchNotices(report),
    slot,
  );
  main.append(
    screen,
    html("div", "columns", programPanels(report), judgedPanel(data, searchNotes(data)), beside),
  );

  const asked = inAddress("property") ?? "";
  const required = data.properties.find(({ name, required }) => required && witnesses[name]);
  if (names.length === 0) openSource();
  else open(names.includes(asked) ? asked : (required?.name ?? names[0]), askedMoment(0));
  const moves = inAddress("scheduler");
  scheduler?.follow(moves?.split(",") ?? []);
  if (moves !== null) switchView();
  onKeys(main, {
    n: () => shown && open(names[(names.indexOf(shown) + 1) % names.length]),
    s: switchView,
  });
}
