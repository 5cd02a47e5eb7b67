// Paths through the state graph of a check.

/** @typedef {{step: GraphStep, to: number}} Edge */

/**
 * @param {Graph} graph
 * @param {number} state
 * @returns {Edge[]}
 */
export function edgesOf({ states, steps }, state) {
  const pairs = states[state].edges;
  return pairs.flatMap((step, i) => (i % 2 ? [] : [{ step: steps[step], to: pairs[i + 1] }]));
}

/**
 * The first move of a shortest schedule that breaks one of the `wanted` properties.
 * @param {Graph} graph
 * @param {number} start
 * @param {number} wanted
 */
export function shortestBreach(graph, start, wanted) {
  /** @type {Map<number, {first?: Edge, length: number}>} it grows while we go through it */
  const reached = new Map([[start, { length: 0 }]]);
  for (const [state, { first, length }] of reached) {
    for (const edge of edgesOf(graph, state)) {
      const way = { first: first ?? edge, length: length + 1 };
      const broken = (edge.step.broken | (graph.states[edge.to].fault?.broken ?? 0)) & wanted;
      if (broken) return { ...way, broken };
      if (!reached.has(edge.to)) reached.set(edge.to, way);
    }
  }
  return undefined;
}

/** @param {Edge[]} path */
function movesText(path) {
  /** @type {[string, number][]} */
  const runs = [];
  for (const { step } of path) {
    const last = runs.at(-1);
    if (last?.[0] === step.move) last[1]++;
    else runs.push([step.move, 1]);
  }
  return runs.map(([move, times]) => (times > 1 ? `${move}x${times}` : move));
}

/**
 * A path as --schedule spells it.
 * @param {Edge[]} path
 * @param {number} [loopStart] the steps after so many repeat for ever
 */
export function scheduleText(path, loopStart) {
  const loop = loopStart === undefined ? [] : ["loop", ...movesText(path.slice(loopStart))];
  return `v1:${[...movesText(path.slice(0, loopStart)), ...loop].join(",")}`;
}
