// The presentation mode: large type, few panels, and no verdict until the story has ended.
import { button } from "./dom.js";

const mode = { presenting: false, ended: true, asked: false };

const verdictButton = button("Show the verdict", () => showVerdict(), {
  title: "Show the verdict (V)",
});

function applyMode() {
  const hidden = mode.presenting && !mode.ended && !mode.asked;
  const root = document.documentElement;
  const verdict = document.querySelector(".verdict");
  root.classList.toggle("presenting", mode.presenting);
  root.classList.toggle("undisclosed", hidden);
  document.title = `${document.querySelector("h1")?.textContent}${hidden ? "" : `: ${verdict?.getAttribute("data-name")}`}`;
  document.querySelector(".present")?.setAttribute("aria-pressed", `${mode.presenting}`);
  if (!hidden) verdictButton.remove();
  else if (!verdictButton.isConnected) verdict?.after(verdictButton);
}

/** @param {boolean} on */
export function setPresenting(on) {
  mode.presenting = on;
  mode.asked = false;
  applyMode();
}

export function togglePresenting() {
  setPresenting(!mode.presenting);
}

export function showVerdict() {
  mode.asked = true;
  applyMode();
}

/** @param {boolean} ended whether what is being shown has come to its end */
export function setEnded(ended) {
  mode.ended = ended;
  applyMode();
}
