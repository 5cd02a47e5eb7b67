// A hint for the reader who is the scheduler: the next move towards a broken property.
import { counted, sentence } from "./format.js";
import { edgesOf, shortestBreach } from "./graph.js";
import { flags } from "./report.js";

/**
 * @typedef {import("./graph.js").Edge} Edge
 * @typedef {{edge?: Edge, text: string}} Hint the text follows the name of whoever is to move
 */

/**
 * Starvation and livelock need an endless schedule, so the hint follows the check's own.
 * @param {CheckData} data
 * @param {Graph} graph
 * @param {Edge[]} path
 * @returns {Hint | undefined}
 */
function alongLoop({ witnesses, properties }, graph, path) {
  const name = [...properties]
    .sort((a, b) => Number(b.required) - Number(a.required))
    .find(({ name }) => witnesses[name]?.story.loopStart !== undefined)?.name;
  if (!name) return undefined;

  const { story, options, explanation } = witnesses[name];
  if (flags(options) !== flags(graph.options))
    return { text: `To break ${name} takes an endless schedule, with ${flags(options)}.` };

  const moves = story.states.flatMap(({ step }) => step?.move ?? []);
  const differs = path.findIndex(({ step }, at) => at < moves.length && step.move !== moves[at]);
  if (differs >= 0)
    return {
      text: `Undo ${counted(path.length - differs, "step")}, to follow an endless schedule that breaks ${name}.`,
    };

  const edge = edgesOf(graph, path.at(-1)?.to ?? 0).find((e) => e.step.move === moves[path.length]);
  return edge
    ? { edge, text: `this leads to an endless schedule that breaks ${name}.` }
    : { text: `Suppose that it goes on like this. ${sentence(explanation)}` };
}

/**
 * @param {CheckData} data
 * @param {Graph} graph
 * @param {Edge[]} path
 * @param {number} broken what the path breaks already
 * @param {number} required
 * @returns {Hint}
 */
export function findHint(data, graph, path, broken, required) {
  const stateAfter = (/** @type {number} */ steps) => path[steps - 1]?.to ?? 0;
  const here = stateAfter(path.length);
  const way =
    shortestBreach(graph, here, required & ~broken) ?? shortestBreach(graph, here, ~broken);
  if (way) {
    const { name } = data.properties[Math.log2(way.broken & -way.broken)];
    return { edge: way.first, text: `${name} can be broken in ${counted(way.length, "step")}.` };
  }

  const sizes = flags(graph.options) && `, with ${flags(graph.options)}`;
  const none = `No schedule from here breaks ${broken ? "another" : "a"} property${sizes}.`;
  if (!shortestBreach(graph, 0, ~broken))
    return (!broken && alongLoop(data, graph, path)) || { text: none };
  const last = path.findLastIndex((_, at) => shortestBreach(graph, stateAfter(at), ~broken));
  return { text: `It is too late from here. Undo ${counted(path.length - last, "step")}.` };
}
