// The reader as the scheduler: a walk through the state graph, one chosen move at a time.
import { button, html, onKeys, panel, refill, reveal, scroller, spaced } from "./dom.js";
import { number, sentence } from "./format.js";
import { edgesOf, scheduleText } from "./graph.js";
import { findHint } from "./hint.js";
import { StatePanels, stepWords, tag } from "./panels.js";
import { setEnded } from "./presenting.js";
import { breaches, commandLine, copyButton } from "./report.js";
import { stepRow } from "./story.js";

/** @typedef {import("./graph.js").Edge} Edge */

/** So many processes have a digit for their key. */
const DIGITS = 10;

export class Scheduler {
  /** @type {Edge[]} */
  #path = [];
  /** @type {Edge | undefined} */
  #hinted;
  /** Whether the command repeats the steps that have led back to an earlier state. */
  #looping = false;
  #caption = html("p", { class: "caption", role: "status" });
  #choices = html("ul", "choices");
  #choiceBox = scroller("List of moves", this.#choices);
  #rows = html("ol", "rows");
  #rowBox = scroller("List of steps", this.#rows);
  #command = html("p", "command");
  #outcome = html("p", { role: "status" });

  /**
   * @param {CheckData} data
   * @param {Graph} graph
   */
  constructor(data, graph) {
    this.data = { ...data, workers: graph.workers };
    this.graph = graph;
    this.required = data.properties.reduce((set, p, i) => set | (Number(p.required) << i), 0);
    this.panels = new StatePanels(graph.workers, graph, (worker) => this.#move(worker));

    const undo = () => this.#keep(this.#path.length - 1);
    const restart = () => this.#keep(0);
    const hint = () => this.#hint();
    const takeHint = () => (this.#hinted ? this.#take(this.#hinted) : hint());
    const repeat = () => {
      this.#looping = !this.#looping;
      this.#showOutcome();
    };
    this.loop = button("Loop", repeat, { title: "Make the command repeat this loop for ever (L)" });
    this.backwards = [
      button("Restart", restart, { title: "Restart (Home)" }),
      button("Undo", undo, { title: "Undo (←)" }),
    ];
    const controls = [
      ...this.backwards,
      button("Hint", hint, { title: "Hint (H)" }),
      this.loop,
      copyButton("Copy the command", this.#command),
    ];
    this.element = html(
      "div",
      "view",
      html("div", "player", html("div", "controls short", controls), this.#caption),
      html(
        "div",
        "panels scheduling",
        panel("moves", "Who moves next?", this.#choiceBox),
        this.panels.main,
        panel("steps", "Your steps", this.#rowBox),
      ),
      html("div", "result", this.#outcome, this.#command),
    );
    onKeys(this.element, {
      ...Object.fromEntries(graph.workers.slice(0, DIGITS).map((_, i) => [i, () => this.#move(i)])),
      ArrowLeft: undo,
      PageUp: undo,
      u: undo,
      Home: restart,
      h: hint,
      l: repeat,
      ArrowRight: takeHint,
      PageDown: takeHint,
    });
  }

  /** @param {string[]} moves it makes them, up to the first that is not possible */
  follow(moves) {
    for (const move of moves) {
      const edge = edgesOf(this.graph, this.#state).find(({ step }) => step.move === move);
      if (!edge) break;
      this.#path.push(edge);
    }
  }

  get #state() {
    return this.#path.at(-1)?.to ?? 0;
  }

  /** What this schedule breaks, in order: by its steps, and then by where it ends. */
  get #faults() {
    const last = this.graph.states[this.#state].fault;
    return [...this.#path.map(({ step }) => step).filter((s) => s.broken), ...(last ? [last] : [])];
  }

  get #broken() {
    return this.#faults.reduce((set, { broken }) => set | broken, 0);
  }

  /** @param {number} worker it makes the hinted move, or else its first */
  #move(worker) {
    const edges = [...(this.#hinted ? [this.#hinted] : []), ...edgesOf(this.graph, this.#state)];
    const edge = edges.find(({ step }) => step.worker === worker);
    if (edge) this.#take(edge);
  }

  /** @param {Edge} edge */
  #take(edge) {
    this.#path.push(edge);
    this.#keep(this.#path.length);
  }

  /** @param {number} length */
  #keep(length) {
    this.#path.length = Math.max(0, length);
    this.#hinted = undefined;
    this.#looping = false;
    this.show();
  }

  #hint() {
    const { edge, text } = findHint(this.data, this.graph, this.#path, this.#broken, this.required);
    const who = edge && tag(this.graph.workers[edge.step.worker], edge.step.worker);
    this.#hinted = edge;
    this.#showChoices();
    refill(this.#caption, who && ["Move ", who, ": "], text);
  }

  #showChoices() {
    const { graph, data } = this;
    const edges = edgesOf(graph, this.#state);
    const focused = document.activeElement?.closest(".choices > li");
    const place = focused ? [...this.#choices.children].indexOf(focused) : -1;
    const items = graph.workers.map((_, worker) => {
      const who = (/** @type {boolean} */ hasKey) =>
        spaced([
          hasKey && worker < DIGITS && html("kbd", {}, `${worker}`),
          tag(this.panels.shortNames[worker], worker),
        ]);
      const own = edges.filter(({ step }) => step.worker === worker);
      const doing = graph.doings[graph.states[this.#state].workers[worker]].text;
      const moves = own.map((edge, nth) =>
        button(
          [...who(nth === 0), ...spaced(stepWords(data, { ...edge.step, broken: 0 }))],
          () => this.#take(edge),
          {
            "data-move": edge.step.move,
            class: edge.step.move === this.#hinted?.step.move ? "hinted" : "",
          },
        ),
      );
      const idle = button([...who(true), doing], () => {}, {
        "aria-disabled": "true",
        title: doing,
      });
      return html("li", {}, moves.length ? moves : idle);
    });
    refill(this.#choices, items);
    items[place]?.querySelector("button")?.focus();
    reveal(this.#choiceBox, this.#choices.querySelector(".hinted"));
  }

  #showOutcome() {
    const violated = (this.#broken & this.required) !== 0;
    const faults = this.#faults;
    const fault = faults.find(({ broken }) => broken & this.required) ?? faults[0];
    const over = edgesOf(this.graph, this.#state).length === 0;
    const earlier = [0, ...this.#path.map(({ to }) => to)].indexOf(this.#state);
    const returned = !fault && earlier < this.#path.length;
    const looping = returned && this.#looping;
    const since = earlier ? `after step ${earlier}` : "at the start";
    const words = fault
      ? [...breaches(this.data, this.#broken), sentence(fault.sentence ?? "")]
      : over
        ? ["✓ Nobody has a move left, and nothing was broken."]
        : returned
          ? [`Things stand as they did ${since}, so this can repeat for ever.`]
          : ["Nothing is broken so far."];
    const schedule = scheduleText(this.#path, looping ? earlier : undefined);

    refill(this.#outcome, spaced(words));
    this.#outcome.className = `outcome notice ${violated ? "bad" : fault ? "unsure" : "plain"}`;
    refill(this.#command, commandLine(`${this.graph.replay} --schedule=${schedule}`));
    this.loop.setAttribute("aria-disabled", `${!returned}`);
    this.loop.setAttribute("aria-pressed", `${looping}`);
    setEnded(violated);
  }

  show() {
    const { graph, data } = this;
    const at = this.#path.length;
    const moments = [{ step: undefined, to: 0 }, ...this.#path].map(({ step, to }) => ({
      step,
      frame: graph.frames[graph.states[to].frame],
      values: graph.values[graph.states[to].values],
      workers: graph.states[to].workers.map((doing) => graph.doings[doing]),
    }));
    const { step } = moments[at];
    const rows = moments.map((moment, i) => stepRow(data, moment.step, i, () => this.#keep(i)));

    rows[at].setAttribute("aria-current", "step");
    refill(this.#rows, rows);
    refill(
      this.#caption,
      step
        ? spaced([
            html("span", "count", `Step ${number(at)}`),
            tag(graph.workers[step.worker], step.worker),
            ...stepWords(data, step),
          ])
        : "You are the scheduler. Choose who moves next.",
    );
    for (const control of this.backwards) control.setAttribute("aria-disabled", `${at === 0}`);
    this.#showChoices();
    this.#showOutcome();
    this.panels.show(moments, at);
    reveal(this.#rowBox, rows[at]);
  }
}
