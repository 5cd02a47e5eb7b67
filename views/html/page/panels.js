// How things stand after a step: the picture, the source, the variables and the processes.
import { html, panel, refill, reveal, scroller } from "./dom.js";
import { hueOf, shortNames } from "./format.js";
import { Picture } from "./picture.js";
import { breaches } from "./report.js";
import { Source } from "./source.js";

/**
 * @typedef {object} Moment
 * @property {Step} [step] the one that led here
 * @property {number[]} frame
 * @property {string[]} values
 * @property {WorkerState[]} workers
 */

/**
 * A process's name, in its own colour.
 * @param {string} name
 * @param {number} worker
 */
export function tag(name, worker) {
  const element = html("span", "tag", name);
  element.style.setProperty("--hue", `${hueOf(worker)}`);
  return element;
}

/**
 * @param {ProblemData} data
 * @param {Step} step
 */
export function stepWords(data, step) {
  const text = step.text || (step.events.length === 0 && "begins");
  return [
    text && html("code", {}, text),
    ...step.events.map((event) => html("b", "event", event)),
    ...breaches(data, step.broken),
  ];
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

export class StatePanels {
  #values = html("dl", "values");
  #valueBox = scroller("List of variables", this.#values);
  #doings = html("ul", "doings");

  /**
   * @param {string[]} names of the processes
   * @param {Tables} tables
   * @param {(worker: number) => void} [choose] what a click on a person does
   */
  constructor(names, { files, variables, parts }, choose) {
    this.names = names;
    this.shortNames = shortNames(names);
    this.files = files;
    this.variables = variables;
    this.picture = new Picture(parts, this.shortNames, choose);
    this.source = new Source(files);
    this.main = [
      panel("picture", "Picture", this.picture.element),
      this.source.element,
      variables.length > 0 && panel("variables", "Shared variables", this.#valueBox),
    ];
    this.processes = panel(
      "processes",
      "What each is doing",
      scroller("What each process is doing", this.#doings),
    );
  }

  /**
   * @param {WorkerState} state
   * @param {number} worker
   */
  #doing({ text, stuck, next }, worker) {
    const place = next && html("span", "faint", ` (${this.files[next.file].name}:${next.line})`);
    const words = html(stuck ? "b" : "span", {}, text);
    return html("li", {}, tag(this.names[worker], worker), " ", words, place);
  }

  /**
   * @param {Moment[]} moments from the start
   * @param {number} at
   */
  show(moments, at) {
    const { step, frame, values, workers } = moments[at];
    const markers = workers.flatMap(({ next }, worker) =>
      next ? [{ place: next, tag: tag(this.shortNames[worker], worker) }] : [],
    );
    // The line that ran last, or else the first that will.
    const places = moments.map((moment) => moment.step?.place);
    const nearest = places.slice(0, at).findLast(Boolean) ?? places.find(Boolean);
    /** @type {string[]} */
    const lastSteps = [];
    for (const { step } of moments.slice(0, at + 1))
      if (step?.place) lastSteps[step.worker] = step.text;

    this.picture.show(frame, { mover: step?.worker, workers, lastSteps });
    refill(
      this.#values,
      variableItems(this.variables, values, moments[Math.max(0, at - 1)].values, step?.object),
      workers.map(
        ({ delayed }, worker) =>
          !!delayed &&
          html(
            "div",
            "delayed",
            html("dt", {}, tag(this.shortNames[worker], worker), " holds back"),
            html("dd", {}, delayed),
          ),
      ),
    );
    refill(
      this.#doings,
      workers.map((state, worker) => this.#doing(state, worker)),
    );
    this.source.show(
      step?.place,
      step?.place ?? (step && workers[step.worker].next) ?? nearest,
      markers,
    );
    reveal(this.#valueBox, this.#values.querySelector(".touched"));
  }
}
