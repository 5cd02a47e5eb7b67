// Read the data, and show the page that it is for.
import { benchPage } from "./bench.js";
import { checkPage } from "./check.js";
import { html, onKeys } from "./dom.js";
import { inAddress } from "./player.js";
import { setPresenting, showVerdict, togglePresenting } from "./presenting.js";
import { refusalPage } from "./refusal.js";
import { setTheme, toggleTheme } from "./report.js";
import { runPage } from "./run.js";
import { treePage } from "./tree.js";

/** @param {PageData} data */
function keyHelp(data) {
  const plays = document.querySelector(".player") !== null;
  const schedules = data.kind === "check" && data.graph !== undefined;
  /** @type {[boolean, string, string][]} */
  const keys = [
    [plays, "← →", "back, forward"],
    [plays, "Home End", "first, last"],
    [plays, "Space", "play, pause"],
    [plays, "+ - 0", "zoom"],
    [data.kind === "check" && Object.keys(data.witnesses).length > 1, "N", "next counterexample"],
    [schedules, "S", "be the scheduler"],
    [schedules, "0…9 U H", "as the scheduler: move, undo, hint"],
    [true, "P V", "present, show the verdict"],
    [true, "T", "light or dark"],
  ];
  const items = keys.map(
    ([applies, names, meaning]) =>
      applies &&
      html(
        "span",
        {},
        names.split(" ").map((name) => html("kbd", {}, name)),
        ` ${meaning}`,
      ),
  );
  return html("footer", {}, items);
}

function start() {
  const main = /** @type {HTMLElement} */ (document.querySelector("main"));
  /** @type {PageData} */
  const data = JSON.parse(document.getElementById("data")?.textContent ?? "");
  const dark = matchMedia("(prefers-color-scheme: dark)");

  setTheme(dark.matches);
  dark.addEventListener("change", () => setTheme(dark.matches));
  addEventListener("hashchange", () => location.reload());
  onKeys(main, { t: toggleTheme, p: togglePresenting, v: showVerdict });
  if (data.kind === "run") runPage(main, data);
  else if (data.kind === "check") checkPage(main, data);
  else if (data.kind === "tree") treePage(main, data);
  else if (data.kind === "refusal") refusalPage(main, data);
  else benchPage(main, data);
  main.append(keyHelp(data));
  setPresenting(inAddress("present") !== null);
}

start();
