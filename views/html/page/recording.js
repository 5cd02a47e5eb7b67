// A free run, event by event.
import { html, panel, refill, spaced } from "./dom.js";
import { counted, duration, number, unfold } from "./format.js";
import { tag } from "./panels.js";
import { Picture } from "./picture.js";
import { Player } from "./player.js";
import { breaches, notice } from "./report.js";
import { PHASE_NAMES } from "./story.js";
import { Timeline } from "./timeline.js";

/** How many of the latest events are listed. */
const RECENT = 20;

/** Up to this many lanes lie across the whole page; more need its whole height. */
const FEW_LANES = 10;

/** @param {Recording} recording */
function summaryNotice({ events, shots, opening, oneIn, lanes: { slices } }) {
  const parts = [
    shots.length < events &&
      `Of ${number(events)} events the page has ${number(shots.length)}, with their pictures: the first ${number(opening)}, the first to break each property, and about one in ${number(oneIn)} of the rest. `,
    slices &&
      `After ${duration(slices.from)} the timeline shows each state's share of every ${duration(slices.width)}. `,
  ];
  return (
    parts.some(Boolean) &&
    notice(
      "plain",
      html("b", {}, "Summarised. "),
      ...parts,
      "The measures and verdicts count every event, and --events=FILE keeps them all.",
    )
  );
}

/**
 * @param {RunData} data
 * @param {Recording} recording
 * @returns {import("./shares.js").Lane[]}
 */
function lanesOf(data, { lanes }) {
  const dead = new Set(
    data.report.processes
      .filter((process) => !process.stopped && process.exit !== 0)
      .map(({ role, index }) => `${role} ${index}`),
  );
  return data.workers.map((name, worker) => ({
    name,
    changes: lanes.changes[worker],
    end: dead.has(name) ? lanes.lastEvents[worker] : undefined,
  }));
}

/**
 * Its moments are the events that were kept, and then the end of the run.
 * @param {RunData} data
 * @param {Recording} recording
 */
export function recordingView(data, recording) {
  const { shots, end, events } = recording;
  const seek = (/** @type {number} */ at) => player.seek(at);
  const time = (/** @type {number} */ ns) => duration(ns, Math.min(ns / 100, end / events / 10));
  const frames = unfold([...shots.map((shot) => shot.frame), recording.lastFrame]);
  const picture = new Picture(recording.parts, []);
  const lanes = lanesOf(data, recording);
  const timeline = new Timeline({
    title: "Timeline",
    lanes,
    moments: [
      ...shots.map(({ ns, worker, broken }) => ({ time: ns, lane: worker, wrong: broken !== 0 })),
      { time: end },
    ],
    end,
    slices: recording.lanes.slices,
    legend: PHASE_NAMES,
    label: duration,
    seek,
  });
  const recent = html("ol", "rows");

  const words = (/** @type {Shot} */ { worker, text, broken }) => [
    tag(data.workers[worker], worker),
    html("span", {}, text),
    ...breaches(data, broken),
  ];
  const row = (/** @type {Shot} */ shot) => {
    const item = html(
      "li",
      {},
      html("span", "number", number(shot.seq)),
      html("span", "words", spaced(words(shot))),
    );
    if (shot === shots[player.at]) item.setAttribute("aria-current", "step");
    item.addEventListener("click", () => seek(shots.indexOf(shot)));
    return item;
  };
  const show = (/** @type {number} */ at) => {
    const shot = shots[at];
    const dead = lanes.flatMap((lane, worker) =>
      lane.end !== undefined && (!shot || lane.end < shot.ns) ? [worker] : [],
    );
    picture.show(frames[at], { mover: shot?.worker, dead });
    timeline.show(at);
    refill(recent, shots.slice(Math.max(0, at + 1 - RECENT), at + 1).map(row));
    if (!shot)
      return [
        html("span", "count", "The end"),
        `after ${counted(events, "event")} in ${duration(end)}`,
      ];
    return [
      html("span", "count", `Event ${number(shot.seq)} of ${number(events)}, at ${time(shot.ns)}`),
      ...words(shot),
    ];
  };
  const player = new Player({ last: shots.length, speed: 2, show });

  const element = html(
    "div",
    "view",
    summaryNotice(recording),
    player.element,
    html(
      "div",
      `panels recording${data.workers.length <= FEW_LANES ? " few-lanes" : ""}`,
      panel("picture", "Picture", picture.element),
      timeline.element,
      panel("steps", "Latest events", html("div", "tail", recent)),
    ),
  );
  /** @param {number} property */
  const firstBreach = (property) => shots.findIndex(({ broken }) => (broken >> property) & 1);
  return { element, player, firstBreach };
}
