// What was found of each property: in a row of cards, and in full.
import { button, html, panel } from "./dom.js";
import { moodOf, signed } from "./report.js";

/** @typedef {CheckData | RunData} Judged */

/** A run tries one schedule, so it says less than a check. */
const RUN_FINDINGS = {
  holds: "held",
  "holds-within-bound": "held so far",
  unknown: "not judged by one run",
  violated: "violated",
};

/** More properties than this with the same finding share one card, unless they are violated. */
const FEW_CARDS = 2;

/** @param {Judged} data */
function findingsOf(data) {
  return data.properties.flatMap(({ answer, name, required, summary }, index) => {
    if (!answer) return [];
    const finding = data.kind === "run" ? RUN_FINDINGS[answer] : answer;
    const fifo = data.kind === "check" && data.report["with-fifo-queues"]?.[name];
    const remarks = [
      !required && "not required",
      fifo && fifo !== answer && `with FIFO queues: ${fifo}`,
    ];
    const remark = remarks.filter(Boolean).join("; ");
    const mood = finding === "violated" && !required ? "unsure" : moodOf(finding);
    return [
      {
        name,
        summary,
        index,
        finding,
        mood,
        text: `${signed(finding)}${remark && ` (${remark})`}`,
      },
    ];
  });
}

/**
 * A name and what was found of it. With an action it is a button.
 * @param {string} name
 * @param {string} finding
 * @param {string} mood
 * @param {() => void} [action]
 */
export function card(name, finding, mood, action) {
  const content = [html("b", {}, name), html("span", {}, finding)];
  const attributes = { class: `card ${mood}`, "data-name": name };
  return action ? button(content, action, attributes) : html("div", attributes, content);
}

/**
 * @param {Judged} data
 * @param {(name: string, index: number) => (() => void) | undefined} actionFor
 */
export function propertyCards(data, actionFor) {
  const all = findingsOf(data).filter(({ finding }) => finding !== RUN_FINDINGS.unknown);
  return [...new Set(["violated", ...all.map(({ finding }) => finding)])].flatMap((finding) => {
    const alike = all.filter((property) => property.finding === finding);
    if (finding !== "violated" && alike.length > FEW_CARDS)
      return [
        card(
          `each of ${alike.length} ${alike.length < all.length ? "others" : "properties"}`,
          signed(finding),
          moodOf(finding),
        ),
      ];
    return alike.map(({ name, index, summary, text, mood }) => {
      const element = card(name, text, mood, actionFor(name, index));
      element.title = summary;
      return element;
    });
  });
}

/**
 * @param {Judged} data
 * @param {import("./dom.js").Child[]} [notes]
 */
export function judgedPanel(data, notes = []) {
  const items = findingsOf(data).flatMap((property) => [
    html(
      "dt",
      { "data-name": property.name },
      `${property.name} `,
      html("span", `finding ${property.mood}`, property.text),
    ),
    html("dd", {}, property.summary),
  ]);
  return panel("meanings judged", "What was judged", [html("dl", {}, items), ...notes]);
}
