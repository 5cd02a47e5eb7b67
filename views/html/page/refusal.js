// The feedback on a hand-in that could not be checked: why not, in the compiler's words if any.
import { html, panel } from "./dom.js";
import { heading, moodOf, notice } from "./report.js";

/**
 * @param {HTMLElement} main
 * @param {RefusalData} data
 */
export function refusalPage(main, { file, verdict, summary, why }) {
  const [cause, ...lines] = why.split("\n");
  const messages = html("pre", {}, lines.join("\n"));

  Object.assign(messages.style, { margin: "0", padding: "0.75rem", whiteSpace: "pre-wrap" });
  main.append(
    html(
      "div",
      "view",
      heading({ command: "grade", subject: file, options: "", facts: [summary], verdict }),
      notice(moodOf(verdict) === "bad" ? "bad" : "unsure", cause),
      lines.length > 0 && panel("messages", "In detail", messages),
    ),
  );
}
