// Forward and back through a row of moments, by button, slider and key.
import { button, html, onKeys, refill, spaced, svg } from "./dom.js";
import { clamp } from "./format.js";
import { setEnded } from "./presenting.js";

const ICONS = {
  First: "M3 3h2v10H3zM13 3v10L6 8z",
  Back: "M11 3v10L4 8z",
  Forward: "M5 3v10l7-5z",
  Last: "M11 3h2v10h-2zM3 3v10l7-5z",
};

/** Steps a second. */
const SPEEDS = [1, 2, 5, 20, 60];

export class Player {
  at = 0;
  #timer = 0;
  #looped = false;

  /**
   * @param {object} plan
   * @param {number} plan.last moments are numbered from 0 to this
   * @param {number} plan.speed one of SPEEDS
   * @param {number} [plan.loopStart] the moment that the last is the same as
   * @param {(at: number) => import("./dom.js").Child[]} plan.show gives the moment's caption
   */
  constructor(plan) {
    this.plan = plan;
    this.caption = html("p", { class: "caption", role: "status" });
    this.slider = html("input", { type: "range", max: plan.last, "aria-label": "Position" });
    this.slider.addEventListener("input", () => this.seek(this.slider.valueAsNumber));
    this.play = button("Play", () => this.#toggle(), {
      class: "play",
      title: "Play or pause (Space)",
    });
    this.speed = html(
      "select",
      { "aria-label": "Speed" },
      SPEEDS.map((speed) => html("option", { value: speed }, `${speed}/s`)),
    );
    this.speed.value = `${plan.speed}`;

    const first = () => this.seek(0);
    const back = () => this.seek(this.at - 1);
    const forward = () => this.seek(this.at + 1);
    const last = () => this.seek(plan.last);
    this.backwards = [this.#control("First", "Home", first), this.#control("Back", "←", back)];
    this.forwards = [this.#control("Forward", "→", forward), this.#control("Last", "End", last)];
    this.element = html(
      "div",
      { class: "player", role: "group", "aria-label": "Player" },
      html("div", "controls", this.backwards, this.forwards, this.play, this.speed, this.slider),
      this.caption,
    );
    // A presenter's remote control sends the page keys.
    onKeys(this.element, {
      Home: first,
      ArrowLeft: back,
      PageUp: back,
      ArrowRight: forward,
      PageDown: forward,
      End: last,
      " ": () => this.#toggle(),
    });
  }

  /**
   * @param {keyof ICONS} name
   * @param {string} key
   * @param {() => void} action
   */
  #control(name, key, action) {
    const icon = svg("svg", { viewBox: "0 0 16 16" }, svg("path", { d: ICONS[name] }));
    return button(icon, action, { "aria-label": name, title: `${name} (${key})` });
  }

  /** @param {number} at */
  seek(at) {
    this.#pause();
    this.#looped = false;
    this.#go(at);
  }

  /** @param {number} at */
  #go(at) {
    this.at = clamp(at, 0, this.plan.last);
    this.slider.value = `${this.at}`;
    for (const control of this.backwards) control.setAttribute("aria-disabled", `${this.at === 0}`);
    for (const control of this.forwards)
      control.setAttribute("aria-disabled", `${this.at === this.plan.last}`);
    // A thing must have arrived before the next step moves it again.
    const glide = this.#timer ? Math.min(0.45, 0.8 / Number(this.speed.value)) : 0.45;
    this.element.parentElement?.style.setProperty("--glide", `${glide}s`);
    // Once round a loop is the end, even if it plays on.
    setEnded(this.at === this.plan.last || this.#looped);
    refill(this.caption, spaced(this.plan.show(this.at)));
  }

  #pause() {
    clearTimeout(this.#timer);
    this.#timer = 0;
    this.play.textContent = "Play";
    this.caption.setAttribute("aria-live", "polite");
  }

  #toggle() {
    if (this.#timer) return this.#pause();
    if (this.at === this.plan.last) this.#go(0);
    this.play.textContent = "Pause";
    this.caption.setAttribute("aria-live", "off");
    this.#wait();
  }

  #wait() {
    this.#timer = setTimeout(() => this.#tick(), 1000 / Number(this.speed.value));
  }

  #tick() {
    const { last, loopStart = last } = this.plan;
    if (!this.element.isConnected) return this.#pause();
    this.#looped ||= this.at === last;
    this.#go((this.at === last ? loopStart : this.at) + 1);
    if (this.at === last && loopStart === last) this.#pause();
    else this.#wait();
  }
}

/**
 * The moment that the page's address asks for, as in page.html#at=5, if it does.
 * @param {number} otherwise
 */
export function askedMoment(otherwise) {
  const asked = inAddress("at");
  if (asked === "end") return Number.POSITIVE_INFINITY;
  return asked && /^\d+$/.test(asked) ? Number(asked) : otherwise;
}

/**
 * What the page's address says of a name: "5" in page.html#at=5, "" in page.html#present, or null.
 * @param {string} name
 */
export function inAddress(name) {
  return new URLSearchParams(location.hash.slice(1)).get(name);
}
