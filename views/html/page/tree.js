// The page of fork-tree: the tree, and each process's life from fork to reaping.
import { html, panel, scroller, table } from "./dom.js";
import { duration, fate, number, sentence } from "./format.js";
import { askedMoment, Player } from "./player.js";
import { card } from "./properties.js";
import { flags, heading, notice } from "./report.js";
import { ABSENT, INSIDE, WAITING } from "./shares.js";
import { Timeline } from "./timeline.js";
import { TreeDrawing } from "./tree-drawing.js";

/**
 * @param {import("./tree-drawing.js").Standing} standing
 * @param {TreeEvent["event"]} event
 * @param {Life} life
 * @returns {import("./tree-drawing.js").Standing}
 */
function standingAfter({ state, parent }, event, life) {
  if (event === "adopt")
    return { state: state === "running" ? "orphan" : state, parent: life["adopted-by"] };
  if (event === "fork") return { state: "running", parent };
  return { state: event === "reap" ? "reaped" : "zombie", parent };
}

/**
 * @param {TreeEvent["event"]} event
 * @param {Life} life
 * @param {(pid?: number) => string} nameOf
 */
function happening(event, life, nameOf) {
  return {
    fork: `${nameOf(life.ppid)} forks ${life.name}`,
    end: `${life.name} ends`,
    zombie: `${life.name} is a zombie: it has ended, and nobody has waited for it`,
    adopt: `${life.name} has lost its parent, and ${nameOf(life["adopted-by"])} adopts it`,
    reap: `${nameOf(life["reaped-by"])} reaps ${life.name}: ${fate(life)}`,
  }[event];
}

/**
 * @param {Life[]} lives
 * @param {TreeEvent[]} events
 * @param {(pid?: number) => string} nameOf
 */
function livesTable(lives, events, nameOf) {
  const rows = lives.map((life) => {
    const when = (/** @type {string} */ kind) => {
      const found = events.find(({ pid, event }) => pid === life.pid && event === kind);
      return found ? duration(found.ns, 1000) : "";
    };
    const adopter = nameOf(life["adopted-by"]);
    return [
      life.name,
      `${life.pid}`,
      nameOf(life.ppid),
      when("fork"),
      when("end"),
      when("reap"),
      nameOf(life["reaped-by"]),
      adopter,
      fate(life),
    ];
  });
  const headings = [
    "process",
    "pid",
    "parent",
    "forked",
    "ended",
    "reaped",
    "reaped by",
    "adopted by",
    "status",
  ];
  return scroller("Table of lives", table(headings, rows));
}

/**
 * Its moments are the start, and then each event.
 * @param {HTMLElement} main
 * @param {TreeData} data
 */
export function treePage(main, { report }) {
  const { processes: lives, events, supervisor } = report;
  const places = new Map(lives.map(({ pid }, index) => [pid, index]));
  const placeOf = (/** @type {number} */ pid) => places.get(pid) ?? 0;
  const nameOf = (/** @type {number | undefined} */ pid) => {
    if (pid === undefined) return "";
    if (places.has(pid)) return lives[placeOf(pid)].name;
    return pid === supervisor ? "the supervisor" : `pid ${pid}`;
  };

  const lanes = lives.map(({ name }) => ({ name, changes: [0, ABSENT] }));
  /** @type {import("./timeline.js").TimelinePlan["moments"]} */
  const moments = [{ time: 0 }];
  let now = 0;
  for (const { pid, ns, event } of events) {
    const phase = { fork: INSIDE, end: WAITING, zombie: WAITING, reap: ABSENT, adopt: undefined }[
      event
    ];
    now = Math.max(now, ns);
    moments.push({ time: now, lane: placeOf(pid) });
    if (phase !== undefined) lanes[placeOf(pid)].changes.push(now, phase);
  }
  const drawing = new TreeDrawing(lives, supervisor);
  const timeline = new Timeline({
    title: "Lives",
    lanes,
    moments,
    end: now,
    legend: [undefined, "zombie: ended, not yet reaped", "running"],
    label: duration,
    seek: (at) => player.seek(at),
  });

  const show = (/** @type {number} */ at) => {
    /** @type {import("./tree-drawing.js").Standing[]} */
    const standings = lives.map(({ ppid }) => ({ state: "unborn", parent: ppid }));
    for (const { pid, event } of events.slice(0, at))
      standings[placeOf(pid)] = standingAfter(standings[placeOf(pid)], event, lives[placeOf(pid)]);
    drawing.show(standings, moments[at].lane);
    timeline.show(at);
    if (at === 0) return [html("span", "count", "The start"), "Only the supervisor exists."];
    const { pid, ns, event } = events[at - 1];
    return [
      html("span", "count", `Event ${number(at)} of ${number(events.length)}, at ${duration(ns)}`),
      happening(event, lives[placeOf(pid)], nameOf),
    ];
  };
  const player = new Player({ last: events.length, speed: 2, show });
  const { shape, ...options } = report.options;
  const cards = Object.entries(report.measures).map(([name, value]) =>
    card(name, number(value), "plain"),
  );

  main.append(
    html(
      "div",
      "screen",
      heading({
        command: "fork-tree",
        subject: `${shape}`,
        options: flags(options),
        facts: [],
        verdict: report.verdict,
      }),
      html("div", "cards", cards),
      report.error && notice("bad", sentence(report.error)),
      !!report.interrupted &&
        notice("unsure", `The run was interrupted by signal ${report.interrupted}.`),
      player.element,
      html(
        "div",
        `panels forks${drawing.isWide ? " wide" : ""}`,
        panel("drawing", "Tree", drawing.element),
        timeline.element,
      ),
    ),
    panel("lives", "Each process", livesTable(lives, events, nameOf)),
  );
  player.seek(askedMoment(events.findLastIndex(({ event }) => event === "fork") + 1));
}
