// A schedule, step by step: for a counterexample and for a replay.
import { html, panel, refill, reveal, scroller, spaced } from "./dom.js";
import { counted, number, unfold } from "./format.js";
import { Picture } from "./picture.js";
import { Player } from "./player.js";
import { breaches, notice } from "./report.js";
import { Source } from "./source.js";
import { Timeline } from "./timeline.js";

export const PHASE_NAMES = ["working or idle", "waiting", "inside"];

/**
 * A process's name, in its own colour.
 * @param {string} name
 * @param {number} worker
 */
export function tag(name, worker) {
  const element = html("span", "tag", name);
  element.style.setProperty("--hue", `${[220, 315, 185, 25, 270, 90][worker % 6]}`);
  return element;
}

/** @param {string} name "customer 2" becomes "c2" */
function initials(name) {
  return name.replace(/^(.).* /, "$1");
}

/**
 * @param {ProblemData} data
 * @param {Step} step
 */
function stepWords(data, step) {
  const text = step.text || (step.events.length === 0 && "begins");
  return [
    text && html("code", {}, text),
    ...step.events.map((event) => html("b", "event", event)),
    ...breaches(data, step.broken),
  ];
}

/**
 * Each process's steps are set in by a distance of its own, like the columns on a blackboard.
 * @param {ProblemData} data
 * @param {Story} story
 * @param {(at: number) => void} seek
 */
function stepRows(data, story, seek) {
  const movers = [...new Set(story.states.flatMap(({ step }) => step?.worker ?? []))];
  movers.sort((a, b) => a - b);
  return story.states.map(({ step }, at) => {
    const words = step
      ? [tag(initials(data.workers[step.worker]), step.worker), ...stepWords(data, step)]
      : [html("span", "faint", "the start")];
    const row = html(
      "li",
      {},
      html("span", "number", `${at}`),
      html("span", "words", spaced(words)),
    );
    const column = step ? movers.indexOf(step.worker) / Math.max(1, movers.length - 1) : 0;
    row.style.setProperty("--column", `${column}`);
    row.classList.toggle("looping", at > (story.loopStart ?? at));
    if (at === story.loopStart) {
      const text =
        at < story.length
          ? "↻ from here on it repeats for ever"
          : "from here on nobody has to move";
      row.append(html("em", "loop", text));
    }
    row.addEventListener("click", () => seek(at));
    return row;
  });
}

/**
 * @param {string[]} names
 * @param {string[]} values
 * @param {string[]} before
 * @param {number | undefined} touched
 */
function variableItems(names, values, before, touched) {
  return names.map((name, index) => {
    const changed = values[index] !== before[index];
    const old = changed && [html("s", {}, before[index]), " → "];
    const item = html("div", {}, html("dt", {}, name), html("dd", {}, old, values[index]));
    item.classList.toggle("touched", changed || index === touched);
    return item;
  });
}

/**
 * @param {ProblemData} data
 * @param {Story} story
 * @param {WorkerState[]} workers
 */
function workerItems(data, story, workers) {
  return workers.map(({ text, stuck, next }, worker) => {
    const place = next && html("span", "faint", ` (${story.files[next.file].name}:${next.line})`);
    return html(
      "li",
      {},
      tag(data.workers[worker], worker),
      " ",
      html(stuck ? "b" : "span", {}, text),
      place,
    );
  });
}

/**
 * @param {ProblemData} data
 * @param {Story} story
 * @param {WorkerState[][]} workers at each moment
 * @param {(at: number) => void} seek
 */
function storyTimeline(data, story, workers, seek) {
  return new Timeline({
    title: "Timeline",
    lanes: data.workers.map((name, worker) => ({
      name,
      changes: workers.flatMap((all, at) => [at, all[worker].phase]),
    })),
    moments: story.states.map(({ step }, at) => ({
      time: at,
      lane: step?.worker,
      wrong: !!step?.broken,
    })),
    end: story.states.length - 0.25,
    legend: PHASE_NAMES,
    label: number,
    seek,
  });
}

/**
 * The line that ran last, or else the first that will.
 * @param {Story} story
 * @param {number} at
 */
function nearestPlace({ states }, at) {
  const places = states.map(({ step }) => step?.place);
  return places.slice(0, at).findLast(Boolean) ?? places.find(Boolean);
}

/**
 * @param {ProblemData} data
 * @param {Story} story
 */
export function storyView(data, story) {
  const last = story.states.length - 1;
  const seek = (/** @type {number} */ at) => player.seek(at);
  const values = unfold(story.states.map((state) => state.variables));
  const workers = unfold(story.states.map((state) => state.workers));
  const picture = new Picture(unfold(story.states.map((state) => state.frame)));
  const source = new Source(story.files);
  const timeline = storyTimeline(data, story, workers, seek);
  const rows = stepRows(data, story, seek);
  const steps = scroller("List of steps", html("ol", "rows", rows));
  const variables = html("dl", "values");
  const variableBox = scroller("List of variables", variables);
  const processes = html("ul", "doings");

  const show = (/** @type {number} */ at) => {
    const { step } = story.states[at];
    const markers = workers[at].flatMap(({ next }, worker) =>
      next ? [{ place: next, tag: tag(initials(data.workers[worker]), worker) }] : [],
    );
    steps.querySelector("[aria-current]")?.removeAttribute("aria-current");
    rows[at].setAttribute("aria-current", "step");
    picture.show(at);
    timeline.show(at);
    refill(
      variables,
      variableItems(story.variables, values[at], values[Math.max(0, at - 1)], step?.object),
    );
    refill(processes, workerItems(data, story, workers[at]));
    source.show(
      step?.place,
      step?.place ?? (step && workers[at][step.worker].next) ?? nearestPlace(story, at),
      markers,
    );
    reveal(steps, rows[at]);
    reveal(variableBox, variables.querySelector(".touched"));
    if (!step)
      return [html("span", "count", counted(story.length, "step")), "Press → to take the first."];
    return [
      html("span", "count", `Step ${number(at)} of ${number(story.length)}`),
      tag(data.workers[step.worker], step.worker),
      ...stepWords(data, step),
    ];
  };
  const whole = last === story.length;
  const player = new Player({
    last,
    speed: 1,
    loopStart: whole ? story.loopStart : undefined,
    show,
  });

  const element = html(
    "div",
    "view",
    !whole &&
      notice(
        "plain",
        `Summarised: the page has the first ${number(last)} of ${number(story.length)} steps. --json has them all.`,
      ),
    player.element,
    html(
      "div",
      "stage story",
      panel("picture", "Picture", picture.element),
      source.element,
      panel(
        "variables",
        "Shared variables",
        story.variables.length ? variableBox : html("p", "faint", "There are none."),
      ),
      panel("steps", "Steps", steps),
      timeline.element,
      panel("processes", "Processes", scroller("What each process is doing", processes)),
    ),
  );
  /** @param {number} property */
  const firstBreach = (property) =>
    story.states.findIndex(({ step }) => ((step?.broken ?? 0) >> property) & 1);
  return { element, player, firstBreach };
}
