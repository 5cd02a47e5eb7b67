// A schedule, step by step: for a counterexample and for a replay.
import { html, panel, reveal, scroller, spaced } from "./dom.js";
import { counted, number, shortNames, unfold } from "./format.js";
import { StatePanels, stepWords, tag } from "./panels.js";
import { Player } from "./player.js";
import { notice } from "./report.js";
import { ABSENT } from "./shares.js";
import { Timeline } from "./timeline.js";

export const PHASE_NAMES = ["working or idle", "waiting", "inside"];

/**
 * @param {ProblemData} data
 * @param {Step | undefined} step
 * @param {number} at
 * @param {() => void} action
 */
export function stepRow(data, step, at, action) {
  const words = step
    ? [tag(shortNames(data.workers)[step.worker], step.worker), ...stepWords(data, step)]
    : [html("span", "faint", "the start")];
  const row = html("li", {}, html("span", "number", `${at}`), html("span", "words", spaced(words)));
  row.addEventListener("click", action);
  return row;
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
    const row = stepRow(data, step, at, () => seek(at));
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
    return row;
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
      changes: workers.flatMap((all, at) => [at, all[worker].absent ? ABSENT : all[worker].phase]),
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
 * @param {ProblemData} data
 * @param {Story} story
 */
export function storyView(data, story) {
  const last = story.states.length - 1;
  const seek = (/** @type {number} */ at) => player.seek(at);
  const values = unfold(story.states.map((state) => state.variables));
  const workers = unfold(story.states.map((state) => state.workers));
  const frames = unfold(story.states.map((state) => state.frame));
  const moments = story.states.map(({ step }, at) => ({
    step,
    frame: frames[at],
    values: values[at],
    workers: workers[at],
  }));
  const panels = new StatePanels(data.workers, story);
  const timeline = storyTimeline(data, story, workers, seek);
  const rows = stepRows(data, story, seek);
  const steps = scroller("List of steps", html("ol", "rows", rows));

  const show = (/** @type {number} */ at) => {
    const { step } = story.states[at];
    steps.querySelector("[aria-current]")?.removeAttribute("aria-current");
    rows[at].setAttribute("aria-current", "step");
    panels.show(moments, at);
    timeline.show(at);
    reveal(steps, rows[at]);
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
    story.leftOut > 0 &&
      notice("plain", `Summarised: the first ${counted(story.leftOut, "step")} are left out.`),
    player.element,
    html(
      "div",
      "panels story",
      panels.main,
      panel("steps", "Steps", steps),
      timeline.element,
      panels.processes,
    ),
  );
  /** @param {number} property */
  const firstBreach = (property) =>
    story.states.findIndex(({ step }) => ((step?.broken ?? 0) >> property) & 1);
  return { element, player, firstBreach };
}
